"""python -m solarchimney"""

from solarchimney.cli import main

raise SystemExit(main())
