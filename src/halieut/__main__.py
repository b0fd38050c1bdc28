from halieut.cli.main import main

raise SystemExit(main())
