from fuzzycore.cli import main

raise SystemExit(main())
