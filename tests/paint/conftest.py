import pytest

from ledmat.paint.server import Server
from tests.support.painter import BROWSER, LAPTOP, NO_BROWSER, Painter, chromium


@pytest.fixture
def paint():
    """Starts servers in this process. Each painter has a `stop`."""
    running = []

    def start(file=None, port="virtual", timeout=10):
        running.append(server := Server(file, port, timeout, None))
        painter = Painter(server.address)
        painter.stop = lambda: (running.remove(server), server.close())
        return painter

    yield start
    for server in running:
        server.close()


@pytest.fixture(scope="module")
def browser():
    if not BROWSER:
        pytest.skip(NO_BROWSER)
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser):
    """Opens a painter's page, which must then raise no error and ask for nothing elsewhere."""
    context = browser.new_context(
        viewport=LAPTOP, permissions=["clipboard-read", "clipboard-write"]
    )
    faults = []

    def open_page(painter):
        def check(request):
            if not request.url.startswith((painter.address, "blob:")):
                faults.append(request.url)

        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", check)
        page.goto(painter.address)
        page.wait_for_selector("body:not([inert])")
        return page

    yield open_page
    context.close()
    assert faults == []
