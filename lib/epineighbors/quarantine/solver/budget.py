"""A limit on the work of a search. It counts operations and not seconds, so it is the same on any machine."""

from dataclasses import dataclass

from tqdm import tqdm


class OverBudget(ArithmeticError):
    """The search has done all the work that it was allowed."""


@dataclass
class Budget:
    """The work that is `left`, in units of about a second, and the `bar` that shows the progress."""

    left: float
    bar: tqdm

    def spend(self, *, steps: int = 0, payoffs: int = 0, products: int = 0) -> None:
        """Count small `steps` of NumPy, `payoffs` of a pair of days, and `products` of two numbers."""
        work = 2e-5 * steps + 1.7e-7 * payoffs + 4e-10 * products
        if work > self.left:
            raise OverBudget("no equilibrium was reached within the limit on the search's work")
        self.left -= work
        self.bar.update(work)
