"""Values by place are matched by their labels, if they have any: those of a dict, a Series or a DataFrame.

Whole numbers in an index without a name may be codes of places, or only pandas' row numbers, which survive
a filter or a sort. They count as labels if one of them names a place and they do not just count from 0.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

ByPlace = ArrayLike | Mapping[Any, float]


def _axes(values: Any) -> list[Any]:
    """The keys of a dict, or the index of a Series, or the index and the columns of a DataFrame."""
    if isinstance(values, Mapping):
        return [list(values)]
    return values.axes if hasattr(values, "iloc") else []


def _labels(axis: Any, names: Collection[str], spelling: Callable[[str], str] = str) -> list[str] | None:
    labels = [str(label) for label in axis]
    if isinstance(axis, list) or axis.dtype.kind not in "iu" or axis.name is not None:
        return labels
    matches = [spelling(label) in names for label in labels]
    return labels if any(matches) and _is_not_default(axis) else None


def _is_not_default(axis: Any) -> bool:
    return list(axis) != list(range(len(axis)))


def names_from(*arguments: object) -> list[str] | None:
    """The labels of the first of `arguments` that has any; failing that, codes that two of them share."""
    axes = [axis for values in arguments for axis in _axes(values)]
    found = [_labels(axis, ()) for axis in axes]
    found += [
        _labels(one, set(map(str, other))) for one, other in combinations(filter(_is_not_default, axes), 2)
    ]
    return next(filter(None, found), None)


def in_order(
    argument: str,
    values: Any,
    names: Sequence[str],
    *,
    by_row: bool = True,
    spelling: Callable[[str], str] = str,
) -> Any:
    """`values`, in the order of `names` along each labelled axis. Unlabelled values come back as they are.

    Without `by_row`, only the columns of a DataFrame are places. Labels match if they have one `spelling`.
    """
    if not _axes(values):
        return values
    name_of = {spelling(name): name for name in names}
    axes = [_labels(axis, name_of, spelling) for axis in _axes(values)]
    if len(axes) == 2 and not by_row:
        axes[0] = None
    elif len(axes) == 2 and values.shape[0] == values.shape[1]:  # one side's labels serve for both
        axes = [axes[0] or axes[1], axes[1] or axes[0]]
        rows, columns = map(list, values.axes)
        if axes[0] is None and rows != columns and sorted(rows) == sorted(columns):
            values = values.sort_index().sort_index(axis=1)  # one side has been sorted without the other
    array = np.array(list(values.values()) if isinstance(values, Mapping) else values.to_numpy().tolist())
    for dimension, labels in enumerate(axes):
        if labels is not None and names:
            labels = [name_of.get(spelling(label), label) for label in labels]
            array = array.take(_positions(argument, labels, names), dimension)
    return array


def _positions(argument: str, labels: list[str], names: Sequence[str]) -> list[int]:
    position, places = {label: k for k, label in enumerate(labels)}, set(names)
    faults = {
        "names no such place as": [label for label in labels if label not in places],
        "has no value for": [name for name in names if name not in position],
        "has several values for": [label for label, count in Counter(labels).items() if count > 1],
    }
    if found := [f"{fault} {', '.join(map(repr, some[:5]))}" for fault, some in faults.items() if some]:
        problem = f"{argument} is matched by its labels, but it {' and '.join(found)}"
        raise ValueError(f"{problem}; to go by position instead, give a list or an array")
    return [position[name] for name in names]
