import halieut


def test_another_kind_of_result_leaves_none_of_the_last_behind(tmp_path):
    halieut.save(halieut.run("textbook-schaefer"), tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    halieut.save(halieut.sweep("textbook-schaefer", "price=1,2"), tmp_path, force=True)
    left = {file.name for file in tmp_path.iterdir()}
    assert {"notes.txt", "study.json"} <= left
    assert not {"results.nc", "annual.csv"} & left


def test_a_folder_without_a_report_keeps_its_own_tables(tmp_path):
    (tmp_path / "annual.csv").write_text("mine")
    halieut.save(halieut.sweep("textbook-schaefer", "price=1,2"), tmp_path, force=True)
    assert (tmp_path / "annual.csv").read_text() == "mine"
