"""`python -m lopviz`."""

from lopviz.cli.main import main

raise SystemExit(main())
