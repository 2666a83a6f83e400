"""A Windows program's calls to opengl32 reach the layer through Wine."""

from harness import SOURCE, calls, first_lines, glvet, run


def test_a_copy_through_opengl32_is_checked_against_gl_1_1(display, tmp_path):
    built = run("x86_64-w64-mingw32-gcc", SOURCE / "tests/platforms/windows/copy.c", "-lopengl32", "-lgdi32",
                "-o", "copy.exe")
    assert built.returncode == 0, built.stderr
    # With these two libraries off, a new prefix does not offer to download Mono and Gecko.
    wine = {"WINEPREFIX": str(tmp_path / "prefix"), "WINEDLLOVERRIDES": "mscoree,mshtml=",
            "WINEDEBUG": "-all"}
    try:
        run("sh", "-c", "wineboot --init >/dev/null 2>&1; wineserver --wait", env=wine, timeout=1200)
        result = glvet("run", "--target", "gl1.1", "--trace", "t.jsonl", "--", "wine", "copy.exe", env=wine)
    finally:
        run("wineserver", "--kill", env=wine)
        run("rm", "-rf", wine["WINEPREFIX"])
    assert result.returncode == 0, result.stderr
    [copy] = [line for line in first_lines(result.stderr) if "glCopyTexImage2D" in line]
    assert "100" in copy and copy.endswith("[image-size-npot]")
    traced = [call["fn"] for trace in tmp_path.glob("t*.jsonl") for call in calls(trace)]
    assert traced.count("glCopyTexImage2D") == 1 and "glXSwapBuffers" in traced
