import pytest


@pytest.fixture(autouse=True)
def shared_shader_cache(tmp_path_factory, monkeypatch):
    """Most of a run goes into the driver's compiling of shaders, which are the same from test to test."""
    monkeypatch.setenv("MESA_SHADER_CACHE_DIR", str(tmp_path_factory.getbasetemp() / "shaders"))
