"""piglit's tests give the same results under the layer, and glvet's errors are Mesa's."""

import compare
import piglit


def test_the_layer_changes_no_result_and_agrees_with_mesa(display):
    assert piglit.is_installed(), "install Debian's piglit package, or set PIGLIT_DIR"
    figures, faults = compare.run_tests(piglit.thin_out(piglit.modest_tests(), compare.VARIANTS))
    assert [fault for fault in faults if not fault.startswith("missed")] == []
    assert figures["bare pass"] > figures["compared"] / 2
    for counted in ("calls", "functions"):
        assert figures[f"missed {counted}"] < 0.01 * figures[f"refused {counted}"]
