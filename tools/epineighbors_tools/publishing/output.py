"""Put finished files into an output folder without touching anybody else's.

Everything is made in a scratch folder first. A manifest records each file that we wrote, with its digest.
Only such a file, unchanged, is ever replaced or removed. Sphinx writes the book's pages in place, so for
those we only make room.
"""

import hashlib
import itertools
import json
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock

from ..book import BookError
from ..replacing import replace_together, scratch_folder
from .progress import log

STATE = ".epineighbors"
SURVIVES_CLEANING = {"claims.json"}  # `jupyter-book clean` removes the manifest and leaves this file
BEING_WRITTEN = ""  # in a manifest, in place of the digest of a page that Sphinx has not finished


@contextmanager
def locked(out: Path) -> Iterator[Path]:
    """Keep other runs out of an output folder. Yields the folder in it that holds our own records."""
    refuse_unless_folder(out)
    state = out.resolve() / STATE
    state.mkdir(parents=True, exist_ok=True)
    try:
        with filelock.FileLock(state / "lock", timeout=0):
            # Left by a run that was killed, or whose kernel Windows had not yet let go of its folder.
            for leftover in state.glob("tmp*"):
                shutil.rmtree(leftover, ignore_errors=True)
            yield state
    except filelock.Timeout:
        raise BookError(
            f"Another run is writing to {out}. Wait for it, or choose another output folder."
        ) from None


@contextmanager
def staging(
    out: Path, job: str, *, in_place: Collection[str] = (), keep_edits: bool = False
) -> Iterator[Path]:
    """An empty folder to fill. Its files move to `out` if, and only if, the block ends without an error.

    Args:
        out: The output folder.
        job: Whose manifest to use. One job's files are foreign to another.
        in_place: Files that are written straight into `out` afterwards; see `note_written_in_place`.
        keep_edits: Leave a file that the reader changed where it is, instead of moving it aside.
    """
    with locked(out) as state, scratch_folder(state) as stage:
        yield stage
        _move_in(stage, state.parent, _manifest(out, job), in_place, keep_edits)


def note_written_in_place(out: Path, job: str) -> None:
    """Record the digests of the files that `staging` made room for, so that a later edit is noticed."""
    manifest = _manifest(out, job)
    if manifest.is_file():
        listed = json.loads(manifest.read_text("utf-8"))
        for name, digest in listed.items():
            if digest == BEING_WRITTEN and (out / name).is_file():
                listed[name] = digest_of(out / name)
        draft = manifest.with_suffix(".draft")
        draft.write_text(json.dumps(listed), "utf-8")
        draft.replace(manifest)


def refuse_unless_folder(out: Path) -> None:
    """Raise if `out` is a file."""
    if out.is_file():
        raise BookError(f"{out} is a file; --out must be a folder.")


def refuse_if_foreign(out: Path, job: str, front_page: str) -> None:
    """Raise if the folder has somebody else's front page. A job asks this before it does its work."""
    if (out / front_page).exists() and not _ours(_manifest(out, job)):
        raise _in_the_way(out / front_page)


def _manifest(out: Path, job: str) -> Path:
    return out.resolve() / STATE / f"{job}.json"


def _in_the_way(file: Path) -> BookError:
    return BookError(
        f"{file} is in the way, and this command did not write it. Move it, or choose another output folder."
    )


def digest_of(file: Path) -> str:
    """What we record of a file that we wrote, to tell later whether anybody has changed it."""
    return hashlib.sha256(file.read_bytes()).hexdigest()


def _ours(manifest: Path) -> set[tuple[str, str]]:
    """Each file that we wrote, with its digest. A run that was killed while moving left a second list."""
    lists = (file for file in (manifest, manifest.with_suffix(".moving")) if file.is_file())
    return {entry for file in lists for entry in json.loads(file.read_text("utf-8")).items()}


def _move_in(stage: Path, out: Path, manifest: Path, in_place: Collection[str], keep_edits: bool) -> None:
    staged = {
        file.relative_to(stage).as_posix(): digest_of(file) for file in stage.rglob("*") if file.is_file()
    }
    new = staged | dict.fromkeys(in_place, BEING_WRITTEN)
    ours = _ours(manifest)
    listed = {name for name, _ in ours}
    present = {name: digest_of(out / name) for name in {*new, *listed} if (out / name).is_file()}
    theirs = {name for name, _ in present.items() - ours - new.items() if (name, BEING_WRITTEN) not in ours}
    _refuse_obstacles(out, new.keys(), set() if keep_edits else theirs - listed - SURVIVES_CLEANING)

    changes: dict[Path, Path | None] = {}
    notes = []
    for name in sorted(theirs & new.keys()):
        if keep_edits:
            notes.append(f"Kept your {name}. Delete it to get the book's version back.")
        else:
            spare = _spare(out / name)
            changes[spare] = Path(shutil.copy2(out / name, stage / f"edited-{len(changes)}"))
            notes.append(f"{name} was not as we last wrote it; that version is now {spare.name}.")
    kept = theirs if keep_edits else set()
    changes |= {
        out / name: stage / name for name in sorted(staged.keys() - kept) if new[name] != present.get(name)
    }
    changes |= {out / name: None for name in present.keys() - new.keys() - theirs}

    draft = stage / manifest.name
    draft.write_text(json.dumps(new), "utf-8")
    moving = draft.replace(manifest.with_suffix(".moving"))
    replace_together({**changes, manifest: moving}, manifest.parent)
    for note in notes:
        log.info(note)


def _refuse_obstacles(out: Path, names: Iterable[str], foreign: set[str]) -> None:
    """Raise for a `foreign` file, a folder where a file must go, or a file where a folder must."""
    for name in sorted(names):
        if name in foreign or (out / name).is_dir():
            raise _in_the_way(out / name)
        for folder in Path(name).parents:
            if (out / folder).is_file():
                raise _in_the_way(out / folder)


def _spare(file: Path) -> Path:
    spares = (file.with_stem(f"{file.stem}-edited-{count}") for count in itertools.count(1))
    return next(spare for spare in spares if not spare.exists())
