"""Traces as people handle them, and as an attacker might write them."""

import gzip
import json
import random
import re
import resource
import subprocess
from pathlib import Path

import pytest

import harness

TOOL = harness.PROGRAMS / "trace_tool"
SAMPLE = (harness.SOURCE / "tests/trace/version1.jsonl").read_bytes()
MEANING = (harness.SOURCE / "tests/trace/version1.txt").read_text()
LINES = SAMPLE.splitlines(keepends=True)
HEADER = b'{"format":"glvet","version":1}\n'


def pipe(content, *command):
    return subprocess.run(command, input=content, capture_output=True, check=True).stdout


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_AS, (256 << 20, 256 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def read(content, name="t.jsonl"):
    Path(name).write_bytes(content)
    return harness.run(TOOL, name, preexec_fn=cap_memory_and_time)


def assert_reads_as(content, meaning, name="t.jsonl"):
    result = read(content, name)
    assert (result.returncode, result.stderr, result.stdout) == (0, "", meaning)


def edit(old, new):
    assert old in SAMPLE
    return SAMPLE.replace(old, new, 1)


def test_the_version_1_sample_keeps_its_meaning():
    assert_reads_as(SAMPLE, MEANING)


def test_the_specification_names_every_key_of_the_sample():
    keys = set()
    for line in LINES:
        line = re.sub(rb'"args":\{.*\}(?=,"site")', b'"args":0', line)
        keys.update(re.findall(r'"(\w+)":', line.decode()), re.findall(r'"fact":"(\w+)"', line.decode()))
    page = (harness.SOURCE / "docs/trace-format.md").read_text()
    assert [key for key in keys if f"`{key}`" not in page] == []


HANDLED = {
    "CRLF": lambda: SAMPLE.replace(b"\n", b"\r\n"),
    "CR": lambda: SAMPLE.replace(b"\n", b"\r"),
    "byte-order mark": lambda: b"\xef\xbb\xbf" + SAMPLE,
    "blank lines": lambda: b"\n \n" + SAMPLE.replace(b"\n", b"\n\t\n\n"),
    "no last newline": lambda: SAMPLE.rstrip(),
    "spaces": lambda: SAMPLE.replace(b'":', b'" : ').replace(b',"', b' , "').replace(b"|", b" | "),
    "sorted keys": lambda: pipe(SAMPLE, "jq", "-cS", "."),
    "pretty": lambda: pipe(SAMPLE, "jq", "."),
    "escaped": lambda: pipe(SAMPLE, "jq", "-a", "--tab", "."),
    "unknown fields": lambda: pipe(SAMPLE, "jq", "-c", '.note = {"fn": ["}"]} | (.args // empty).extra = 1'),
    "unknown lines": lambda: edit(LINES[1], b'{"note":"mine"}\n{"fact":"weather"}\n' + LINES[1]),
    "lower case": lambda: re.sub(rb'"GL_[A-Z0-9_|]+"', lambda name: name[0].lower(), SAMPLE),
    "numbers": lambda: SAMPLE.replace(b'"GL_TEXTURE_2D"', b"3553").replace(b'"GL_RGBA"', b'"0x1908"'),
    "quoted numbers": lambda: edit(b"0.1,", b'"0.1",').replace(b'"level":-1', b'"level":"-1"'),
    "no call numbers": lambda: re.sub(rb'(?m)^\{"n":\d+,', b"{", SAMPLE),
    "compressed": lambda: pipe(SAMPLE, "zstd"),
    "two frames": lambda: pipe(SAMPLE[:999], "zstd") + pipe(SAMPLE[999:], "zstd", "--long=27"),
}


@pytest.mark.parametrize("change", HANDLED)
def test_a_handled_trace_reads_like_the_clean_one(change):
    assert_reads_as(HANDLED[change](), MEANING)


def test_the_file_ending_does_not_matter_and_a_dash_is_standard_input():
    assert_reads_as(SAMPLE, MEANING, "t.jsonl.zst")
    assert pipe(pipe(SAMPLE, "zstd"), TOOL, "-").decode() == MEANING


def test_deleted_calls_take_nothing_else_with_them():
    assert_reads_as(pipe(SAMPLE, "jq", "-c", "select(.n != 7)"), re.sub(r"(?m)^7 .*\n", "", MEANING))


@pytest.fixture(scope="module")
def random_trace():
    return pipe(b"", TOOL, "7", "6000")


def test_every_bit_survives_jq_and_python(random_trace):
    meaning = read(random_trace).stdout
    assert meaning.count("\n") == 6000
    assert_reads_as(pipe(random_trace, "jq", "-S", "."), meaning)
    objects = [json.loads(line) for line in random_trace.splitlines()]
    assert_reads_as("".join(json.dumps(each, allow_nan=False) + "\n" for each in objects).encode(), meaning)


def test_a_cut_file_is_read_to_its_last_whole_line():
    sizes = random.Random(1).sample(range(len(LINES[0]), len(SAMPLE) - 1), 40)
    for size in [*sizes, len(b"".join(LINES[:9]))]:
        result = read(SAMPLE[:size])
        whole = SAMPLE[:size + 1].rpartition(b"\n")[0].splitlines()
        events = sum(line.startswith((b'{"n"', b'{"fact"')) for line in whole)
        assert result.returncode == 0 and "cut short" in result.stderr
        assert result.stdout.splitlines() == MEANING.splitlines()[:events]


def test_a_cut_compressed_file_is_read_as_far_as_zstd_reads_it(random_trace):
    packed = pipe(random_trace, "zstd")
    cut = packed[:len(packed) * 3 // 4]
    result = read(cut)
    assert result.returncode == 0 and "cut short" in result.stderr
    unpacked = subprocess.run(["zstdcat"], input=cut, capture_output=True).stdout
    assert result.stdout == read(unpacked).stdout != ""


def test_names_from_another_registry_are_left_out_with_a_warning():
    result = read(edit(b'"registry":""', b'"registry":"newer"').replace(b'"glClear"', b'"glClearFaster"')
                  .replace(b'"GL_VENDOR"', b'"GL_NEW_NAME"').replace(b'"flag"', b'"renamed"'))
    assert result.returncode == 0 and "left out 2 lines" in result.stderr and "GL_NEW_NAME" in result.stderr
    assert result.stdout == re.sub(r"(?m)^[24] .*\n", "", MEANING)


def endless(start, piece, megabytes):
    """A small file that unpacks to a huge one."""
    return pipe(HEADER + start, "zstd") + pipe(piece * ((1 << 20) // len(piece)), "zstd") * megabytes


REFUSED = {
    "empty": (lambda: b"", 1, "empty"),
    "UTF-16": (lambda: SAMPLE.decode().encode("utf-16"), 1, "UTF-16"),
    "UTF-16 without a mark": (lambda: SAMPLE.decode().encode("utf-16-be"), 1, "UTF-16"),
    "apitrace": (lambda: b"at\x10\x00\x00\x00", 1, "apitrace"),
    "gzip": (lambda: gzip.compress(SAMPLE), 1, "gzip"),
    "array": (lambda: pipe(SAMPLE, "jq", "-s", "."), 1, "array"),
    "other text": (lambda: b"hello\n", 1, "not a glvet trace"),
    "no header": (lambda: b"".join(LINES[1:]), 1, "lacks its header"),
    "cut header": (lambda: SAMPLE[:30], 1, "cut short"),
    "newer": (lambda: edit(b'"version":1', b'"version":2'), 1, "version 2, which is newer"),
    "joined": (lambda: SAMPLE + SAMPLE, 39, "second header"),
    "missing payload": (lambda: b"".join(LINES[:11] + LINES[13:]), 12, "payload 1 is missing"),
    "missing first part": (lambda: b"".join(LINES[:11] + LINES[12:]), 12, "lacks the part"),
    "missing last part": (lambda: b"".join(LINES[:12] + LINES[13:]), 13, "only 6 of its 16 bytes"),
    "long payload": (lambda: edit(b'"size":16', b'"size":8'), 13, "more bytes than its size"),
    "bad base64": (lambda: edit(b"AAECAwQF", b"AAEC!wQF"), 12, "base64"),
    "unknown function": (lambda: edit(b'"glClear"', b'"glClaer"'), 9, "the nearest is glClear"),
    "unknown enum": (lambda: edit(b"GL_VENDOR", b"GL_VENDR"), 7, "the nearest is GL_VENDOR"),
    "misspelled fact": (lambda: HEADER + b'{"fact":"thraed"}', 2, "the nearest is thread"),
    "code page": (lambda: SAMPLE.decode().encode("cp1252"), 20, "not UTF-8"),
    "missing argument": (lambda: edit(b'"level":-1,', b""), 17, 'lacks its argument "level"'),
    "fraction": (lambda: edit(b'"level":-1', b'"level":0.5'), 17, "0.5 is not an integer"),
    "out of range": (lambda: edit(b'"level":-1', b'"level":2147483648'), 17, "out of range"),
    "inexact": (lambda: edit(b'"18446744073709551615"', b"9007199254740993"), 33, "in quotes"),
    "missing brace": (lambda: edit(b'"flag":false}', b'"flag":false'), 26, "not closed"),
    "missing quote": (lambda: edit(b'"flag":', b'"flag:'), 26, "not closed"),
    "missing comma": (lambda: edit(b'"first":0,', b'"first":0\n'), 29, "invalid JSON"),
    "stray text": (lambda: edit(LINES[3], b"\x1b[2J\n"), 4, r'"\x1b[2J"'),
    "null character": (lambda: edit(b"// ", rb"\u0000"), 20, r"\u0000"),
    "damaged": (lambda: pipe(SAMPLE, "zstd")[:-4] + b"oops", 38, "damaged"),
    "zstd window": (lambda: pipe(SAMPLE, "zstd", "--long=28"), 1, "limit of 2^27"),
    "line length": (lambda: endless(b'{"note":"', b"a", 4000), 2, "limit of 16 MiB"),
    "white space in a line": (lambda: endless(b'{"note":', b" ", 4000), 2, "limit of 16 MiB"),
    "values": (lambda: endless(b'{"note":[', b"0,", 4000), 2, "more values than the limit"),
    "nesting": (lambda: endless(b'{"note":', b"[", 4000), 2, "limit of 32 levels"),
    "payload size": (lambda: edit(b'"size":16', b'"size":1073741825'), 12, "limit of 1 GiB"),
    "claimed size": (lambda: edit(b'"size":16', b'"size":1073741824'), 14, "only 16 of its"),
    "payload window": (lambda: edit(b"67108864", b"1e12"), 1, "limit of 256 MiB"),
    "list": (lambda: HEADER + b'{"fact":"backtrace","frames":[' + b"{}," * 20000 + b"{}]}", 2, "16384"),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_a_refusal_names_the_cause_and_the_line_within_caps(fault):
    make, line, cause = REFUSED[fault]
    result = read(make())
    assert result.returncode == 2
    assert result.stderr.startswith(f"t.jsonl: line {line}: ") and result.stderr.count("\n") == 1
    assert cause in result.stderr


def test_payloads_beyond_the_window_are_dropped():
    rest = pipe(b',"base64":"%s"}\n' % (b"A" * (8 << 20)), "zstd")
    frames = [pipe(b'{"payload":%d' % number, "zstd") + rest for number in range(50)]
    cite = b'{"fact":"buffer_write","data":{"payload":1}}\n'
    result = read(pipe(HEADER, "zstd") + b"".join(frames) + pipe(cite, "zstd"))
    assert result.returncode == 2 and "line 52: payload 1 is missing" in result.stderr
