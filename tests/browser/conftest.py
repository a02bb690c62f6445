"""Each pytest-xdist worker has its own browser and server. Use `--dist loadfile`."""

import pytest
from filelock import FileLock

from .hosts import assert_no_errors, chromium, jupyter, offline_page, phone_page, watched
from .lab import Lab
from .view import View

LAPTOP = 1366, 768


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("notebooks")


@pytest.fixture(scope="session")
def url(folder):
    with jupyter(folder) as url:
        yield url


@pytest.fixture(scope="session")
def shared_lab(browser, url, folder):
    permissions = ["clipboard-read", "clipboard-write"]
    page = offline_page(browser, *LAPTOP, has_touch=True, permissions=permissions)
    return Lab(page, url, folder)


@pytest.fixture
def lab(shared_lab):
    """JupyterLab on an empty notebook. Afterwards, nothing may have failed or left the machine."""
    yield shared_lab
    shared_lab.page.mouse.up()
    shared_lab.clear()
    errors, blocked = shared_lab.page.errors[:], shared_lab.page.blocked[:]
    del shared_lab.page.errors[:], shared_lab.page.blocked[:]  # so that only one test fails
    assert_no_errors(errors)
    assert blocked == []


@pytest.fixture
def own_lab(lab):
    """A notebook with a kernel of its own, for tests that restart it or change its settings."""
    with lab.another() as other:
        yield other


@pytest.fixture
def page(browser):
    """A page of its own, for tests that reload it or use another host."""
    with watched(offline_page(browser, *LAPTOP)) as page:
        yield page


@pytest.fixture
def phone(browser):
    with watched(phone_page(browser)) as page:
        yield page


@pytest.fixture(scope="session")
def manual(tmp_path_factory, worker_id):
    """The site that `make docs` builds, with the live course in it. One worker builds it for all.

    The build fails on a broken link, and on an undocumented name.
    """
    own = tmp_path_factory.getbasetemp()
    shared = own if worker_id == "master" else own.parent
    with FileLock(shared / "manual.lock"):
        if not (shared / "manual").exists():
            from scripts.build_docs import build  # the other versions' environments have no Sphinx

            build(own / "building")
            (own / "building").rename(shared / "manual")
    return shared / "manual"


@pytest.fixture
def view(lab):
    """The paper's example, as `w` in the kernel."""
    return View(lab.show())
