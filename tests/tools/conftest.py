import pytest

import harness


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A live run of the demonstration, with its trace as `.trace`."""
    trace = tmp_path_factory.mktemp("demo") / "demo.jsonl"
    result = harness.glvet("run", "--trace", trace, "--", harness.BUILD / "glvet-demo")
    assert result.returncode == 0, result.stderr
    result.trace = trace
    return result
