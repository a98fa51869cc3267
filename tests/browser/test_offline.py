"""The site works with its host gone, and a new deployment replaces the one that is kept."""

import re
import threading
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from page_actions import button, enter, expect_alert, field, link, settle, slider, summary, wavy
from tools.offline import SERVICE_WORKER, as_deployment
from tools.server import SiteServer
from tools.site import publish

SMALL = {"width": 500, "height": 500}
#: The size of a package's own wheel, or 0 if it can't be had.
FETCH_WHEEL = """async (name) => {
    window.manifest ??= await (await fetch("packages/manifest.json")).json();
    return fetch(manifest[name].at(-1).url).then(async (response) => (await response.blob()).size, () => 0);
}"""
UNTIL_KEPT = "async (name) => { while (!(await caches.match(manifest[name].at(-1).url))); }"


def build_of(files):
    return re.search(rb"app\.js\?v=(\w+)", files["index.html"])[1].decode()


class Host:
    """A static host that can be deployed to, and be switched off."""

    def __init__(self, folder, site):
        self.folder, self.port = folder, 0
        paths = [path for path in site.rglob("*") if path.is_file() and not path.name.startswith("scipy")]
        self._built = {path.relative_to(site).as_posix(): path.read_bytes() for path in paths}

    def edition(self, name):
        """A deployment whose script says the name."""
        files = dict(self._built)
        build = build_of(files).encode()
        files[SERVICE_WORKER] = files[SERVICE_WORKER].partition(b"\n")[2]
        files["app.js"] += f"document.body.append('Edition {name}')".encode()
        return as_deployment({path: data.replace(build, b"QUADRICA_BUILD_ID") for path, data in files.items()})

    def deploy(self, files):
        publish(files, self.folder)
        return build_of(files)

    @contextmanager
    def running(self):
        with SiteServer(self.folder, self.port, "/class/geometry/") as server:
            self.port, self.url = server.server_address[1], server.url
            threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
            try:
                yield
            finally:
                server.shutdown()


@pytest.fixture
def host(site_folder, tmp_path):
    return Host(tmp_path, site_folder)


@pytest.fixture
def context(browser):
    with browser.new_context(viewport=SMALL) as context:
        context.set_default_timeout(60_000)
        yield context


def visit(context, url, edition):
    page = context.new_page()
    page.goto(url)
    settle(page)
    expect(page.locator("body")).to_contain_text(f"Edition {edition}")
    return page


def expect_saved(page):
    button(page, "Examples").click()
    expect(page.get_by_text("works offline")).to_be_visible(timeout=60_000)
    button(page, "Close").click()


def kept_builds(page):
    return [name.split()[-1] for name in page.evaluate("caches.keys()")]


def restart_python(page):
    page.workers[-1].evaluate("() => { setTimeout(() => { throw new Error('crash'); }); }")
    button(page, "Compute again").click()


def test_one_visit_is_enough_and_a_new_deployment_replaces_it(host, context):
    first = host.deploy(host.edition("one"))
    with host.running():
        page = visit(context, host.url, "one")
        expect_saved(page)
        page.close()

    old_tab = visit(context, f"{host.url}index.html?from=course#example=bottle", "one")
    slider(old_tab, "waist").press("End")
    expect(summary(old_tab)).to_contain_text("1 loop,")
    button(old_tab, "Examples").click()
    old_tab.get_by_role("link", name="Two linked tori").locator("img").evaluate(
        "(i) => (i.loading = 'eager', i.decode())"
    )
    button(old_tab, "Close").click()

    second = host.deploy(host.edition("two"))
    with host.running():
        page = visit(context, host.url, "two")
        expect_saved(page)
        assert kept_builds(page) == [first, second]
        page.close()
        restart_python(old_tab)  # It must get its own worker, which the host no longer has.
        settle(old_tab)
        old_tab.close()

    page = visit(context, host.url + link(wavy()), "two")
    expect_saved(page)
    assert kept_builds(page) == [second]


def test_a_half_copied_deployment_is_not_kept_and_a_package_only_once_used(host, context):
    old, new = host.edition("one"), host.edition("two")
    host.deploy(new | {"app.js": old["app.js"]})
    install = """async () => {
        const workers = navigator.serviceWorker;
        const { installing: worker } = await workers.register("service.js");
        while (!/activated|redundant/.test(worker.state)) await new Promise((on) => (worker.onstatechange = on));
        while (worker.state === "activated" && !workers.controller) await new Promise(requestAnimationFrame);
        return worker.state;
    }"""
    with host.running():
        page = context.new_page()
        page.goto(f"{host.url}licences.txt")
        assert page.evaluate(install) == "redundant"
        host.deploy(new)
        assert page.evaluate(install) == "activated"
        assert page.evaluate(FETCH_WHEEL, "svgelements") > 100_000
        page.evaluate(UNTIL_KEPT, "svgelements")
    assert page.evaluate(FETCH_WHEEL, "svgelements") > 100_000
    assert page.evaluate(FETCH_WHEEL, "ezdxf") == 0
    page.goto(host.url)
    expect(page.locator("body")).to_contain_text("Edition two")


def test_without_a_service_worker_an_outdated_tab_asks_to_be_reloaded(host, browser):
    host.deploy(host.edition("one"))
    with host.running(), browser.new_context(viewport=SMALL, service_workers="block") as context:
        page = visit(context, host.url + link(wavy()), "one")
        enter(page, "r(t)", "3 + cos(t)")
        host.deploy(host.edition("two"))
        restart_python(page)
        expect_alert(page, "has been updated")
        button(page, "Reload").click()
        expect(field(page, "r(t)")).to_have_value("3 + cos(t)")
        expect(page.locator("body")).to_contain_text("Edition two")
