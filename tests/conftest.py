"""Fixtures for every Python test."""

import os

import pytest

import harness


@pytest.fixture(scope="session")
def display():
    """An X server of this test run's own, which DISPLAY then names."""
    with harness.x_server() as name:
        os.environ["DISPLAY"] = name
        yield name
        del os.environ["DISPLAY"]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Each test runs in an empty folder, which is also its home."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
