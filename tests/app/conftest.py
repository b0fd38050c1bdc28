import pytest

from tests.app import browsing


@pytest.fixture(scope="session")
def app_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("app")


@pytest.fixture(scope="session")
def address(app_folder):
    with browsing.running_app(app_folder) as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    if not browsing.CHROMIUM:
        pytest.skip("Chromium is not on PATH: install Debian's package chromium")
    with browsing.chromium() as browser:
        yield browser


@pytest.fixture
def new_user(browser, address, app_folder):
    """Opens a tab. The test fails on an error in any tab's console, or in the server's."""
    errors, users = app_folder / "errors.txt", []
    earlier, context = len(errors.read_text()), browser.new_context(viewport=browsing.LAPTOP)

    def open_tab():
        users.append(browsing.User(context, address))
        return users[-1]

    yield open_tab
    faults = [fault for user in users for fault in user.faults]
    context.close()
    assert not faults
    assert not errors.read_text()[earlier:]


@pytest.fixture
def user(new_user):
    return new_user()


@pytest.fixture
def crab_user(user):
    """With the crab's baseline open, over three years."""
    text = 'format = 1\nextends = "boeny-crab"\nname = "status-quo"\nyears = 3\n'
    user.upload("Open my scenario", "crab.toml", text.encode())
    user.sees("What the results say")
    return user
