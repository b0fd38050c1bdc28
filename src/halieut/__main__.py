from halieut.cli.main import program

raise SystemExit(program())
