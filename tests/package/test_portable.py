"""Nothing depends on fork, or on POSIX modules, paths or file names."""

import re

from halieut.core.messages import PACKAGE

POSIX_ONLY = re.compile(
    r"""\b(import|from)\ (multiprocessing|resource|pwd|grp|termios|pty|fcntl)\b
    | ProcessPoolExecutor | \bos\.(fork|getuid|killpg|setsid|uname|symlink|sched_\w+)\b
    | \bSIG(ALRM|HUP|KILL|PIPE|USR\d)\b | PosixPath\(
    | ["'](~|/(tmp|dev|proc|home|usr|var|etc))/""",
    re.VERBOSE,
)
BAD_ON_WINDOWS = re.compile(
    r'[<>:"|?*\\]|[ .]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.IGNORECASE
)


def test_what_windows_lacks_is_only_used_behind_a_check():
    texts = {file: file.read_text(encoding="utf-8") for file in PACKAGE.rglob("*.py")}
    uses = [(file, found[0]) for file, text in texts.items() for found in POSIX_ONLY.finditer(text)]
    assert uses, "the lock on scratch folders is one"
    for file, use in uses:
        assert "sys.platform" in texts[file] or "hasattr(os" in texts[file], (file, use)


def test_every_file_can_exist_on_windows():
    paths = list(PACKAGE.rglob("*"))
    assert not [path for path in paths if BAD_ON_WINDOWS.search(path.name)]
    assert len({str(path).lower() for path in paths}) == len(paths)
