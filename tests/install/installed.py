"""What an installed glvet must be able to do."""

import harness


def assert_does_its_main_job(prefix):
    glvet = prefix / "bin/glvet"
    demo = harness.BUILD / "glvet-demo"
    live = harness.run(glvet, "run", "--target", "gl1.1", "--trace", "t.jsonl.zst", "--", demo)
    assert live.returncode == 0
    assert "image-size-npot" in harness.rule_ids(live.stderr)
    assert "at glow_pass (demo.c:" in live.stderr
    offline = harness.run(glvet, "check", "--target", "gl1.1", "t.jsonl.zst")
    assert harness.first_lines(offline.stderr) == harness.first_lines(live.stderr)
    assert harness.run(glvet, "report", "t.jsonl.zst", "-o", "report.html").returncode == 0
    assert (prefix / "share/man/man1/glvet.1").exists()
    assert (prefix / "share/bash-completion/completions/glvet").exists()
