"""``python -m epineighbors``."""

from .cli import main

raise SystemExit(main())
