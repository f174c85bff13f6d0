"""Put finished files into an output folder without touching anybody else's.

Everything is made in a scratch folder first. A manifest records each file that we wrote, with its digest.
Only such a file, unchanged, is ever replaced or removed.
"""

import hashlib
import itertools
import json
import signal
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock

from .book import BookError

STATE = ".epineighbors"


@contextmanager
def staging(out: Path, job: str, *, front: str = "", keep_edits: bool = False) -> Iterator[Path]:
    """An empty folder to fill. Its files move to `out` if, and only if, the block ends without an error.

    Args:
        out: The output folder.
        job: Whose manifest to use. One job's files are foreign to another.
        front: A file that the job will write. If a foreign one is there, the job is refused before its work.
        keep_edits: Leave a file that the reader changed where it is, instead of moving it aside.
    """
    state = out.resolve() / STATE
    manifest = state / f"{job}.json"
    if out.is_file():
        raise BookError(f"{out} is a file; --out must be a folder.")
    if front and (out / front).exists() and not manifest.exists():
        raise _in_the_way(out / front)
    state.mkdir(parents=True, exist_ok=True)
    try:
        with filelock.FileLock(state / "lock", timeout=0), tempfile.TemporaryDirectory(dir=state) as stage:
            yield Path(stage)
            _move_in(Path(stage), state.parent, manifest, keep_edits)
    except filelock.Timeout:
        raise BookError(f"Another run is writing to {out}. Wait for it, or choose another --out.") from None


def _in_the_way(file: Path) -> BookError:
    return BookError(
        f"{file} is in the way, and this command did not write it. Move it, or choose another --out."
    )


def _digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def _move_in(stage: Path, out: Path, manifest: Path, keep_edits: bool) -> None:
    new = {file.relative_to(stage).as_posix(): _digest(file) for file in stage.rglob("*") if file.is_file()}
    old: dict[str, str] = json.loads(manifest.read_text("utf-8")) if manifest.is_file() else {}
    present = {name: _digest(out / name) for name in {*new, *old} if (out / name).is_file()}
    theirs = {name for name, digest in present.items() if digest not in (new.get(name), old.get(name))}
    in_the_way = set() if keep_edits else theirs - old.keys()
    in_the_way |= {name for name in new if (out / name).is_dir()}
    folders = {folder for name in new for folder in Path(name).parents}
    in_the_way |= {str(folder) for folder in folders if (out / folder).is_file()}
    if in_the_way:
        raise _in_the_way(out / min(in_the_way))

    # The moves take milliseconds. Ctrl-C would leave half of each book, so it is too late for that now.
    handlers = {number: signal.signal(number, signal.SIG_IGN) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        for name in sorted(theirs & new.keys()):
            if keep_edits:
                (stage / name).unlink()
                print(f"Kept your {name}. Delete it to get the book's version back.")
            else:
                file = out / name
                spares = (file.with_stem(f"{file.stem}-edited-{count}") for count in itertools.count(1))
                spare = file.rename(next(spare for spare in spares if not spare.exists()))
                print(f"You had changed {name}; your version is now {spare.name}.")
        for name in new:
            if (stage / name).exists():
                (out / name).parent.mkdir(parents=True, exist_ok=True)
                (stage / name).replace(out / name)
        for name in present.keys() - new.keys() - theirs:
            (out / name).unlink()
        (stage / manifest.name).write_text(json.dumps(new), "utf-8")
        (stage / manifest.name).replace(manifest)
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
