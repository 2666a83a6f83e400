"""The browser that the tests of the report share."""

import shutil

import pytest

from browser import Browser


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not shutil.which("chromium"):
        pytest.skip("needs Chromium")
    chromium = Browser(tmp_path_factory.mktemp("profile"))
    yield chromium
    chromium.close()


@pytest.fixture
def page(browser, trace):
    """The report beside the module's `trace`."""
    browser.open(trace.with_suffix(".html"))
    yield browser
    assert browser.complaints() == []
