"""`python -m bondstudio`."""

from bondstudio.cli import main

raise SystemExit(main())
