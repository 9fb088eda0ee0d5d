"""Prints each workload's time and peak memory beside its baseline. Exits 1 if one misses."""
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import certificates
import workloads
from lsp_client import URI, Client

ROOT = Path(__file__).resolve().parents[2]
BIN = ROOT / "build" / "bin"
SINTEGRITY = str(BIN / "sintegrity")
PAYLOADS = Path(os.environ.get("SINTEGRITY_PAYLOADS", ROOT / "examples"))
SYSTEMS = Path(os.environ.get("SINTEGRITY_SYSTEMS", ROOT / "examples"))
ESTIMATES = Path(os.environ.get("SINTEGRITY_ESTIMATES", ROOT / "test/lit/reveals/Inputs/large"))
misses: list[str] = []


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds * 1000:.0f} ms, {self.megabytes:.0f} MB"


def measure(command: list[str], text: str, status: int = 0, runs: int = 3) -> Cost:
    """The least of a few runs. GNU time reports the memory: a child of Python would count ours."""
    with tempfile.TemporaryDirectory() as folder:
        source, report = Path(folder, "w.sint"), Path(folder, "time")
        source.write_text(text, encoding="utf-8")
        times = []
        for _ in range(runs):
            start = time.perf_counter()
            result = subprocess.run(["time", "-f%M", "-o", str(report), *command, str(source)],
                                    capture_output=True, check=False)
            times.append(time.perf_counter() - start)
            if result.returncode != status:
                sys.exit(f"{command} exits {result.returncode}: {result.stderr[:500]!r}")
        return Cost(min(times), int(report.read_text().split()[-1]) / 1024)


def row(name: str, figures: str, goal: str, met: bool) -> None:
    print(f"| {name} | {figures} | {goal} | {'met' if met else 'MISSED'} |", flush=True)
    if not met:
        misses.append(name)


def ratios(name: str, ours: Cost, base: Cost, most: Cost) -> None:
    time_ratio, memory_ratio = ours.seconds / base.seconds, ours.megabytes / base.megabytes
    row(name, f"{ours} against {base}: {time_ratio:.2f}×, {memory_ratio:.2f}×",
        f"{most.seconds:.3g}×, {round(most.megabytes, 2):g}×",
        time_ratio <= most.seconds and memory_ratio <= most.megabytes)


def medians(*commands: list[str], runs: int = 200) -> list[float]:
    """In milliseconds, of so many runs of each in turn."""
    def once(command: list[str]) -> float:
        start = time.perf_counter()
        quiet = [(os.POSIX_SPAWN_OPEN, out, os.devnull, os.O_WRONLY, 0) for out in (1, 2)]
        os.waitpid(os.posix_spawn(command[0], command, os.environb, file_actions=quiet), 0)
        return (time.perf_counter() - start) * 1000

    rounds = [[once(command) for command in commands] for _ in range(runs)]
    return [statistics.median(times) for times in zip(*rounds)]


def at_most_more(name: str, ours: list[str], base: list[str], most: float) -> None:
    slow, fast = medians(ours, base)
    row(name, f"{slow:.1f} ms against {fast:.1f} ms", f"+{most} ms", slow - fast <= most)


def within(name: str, text: str, seconds: float, status: int = 0) -> None:
    cost = measure([SINTEGRITY], text, status)
    row(name, str(cost), f"{seconds} s", cost.seconds <= seconds)


def start_up() -> None:
    at_most_more("the bank, and an empty program",
                 [SINTEGRITY, str(ROOT / "examples/paper/bank.sint")],
                 [str(BIN / "bench-empty")], 5)
    at_most_more("the same, both static",
                 [SINTEGRITY + "-static", str(ROOT / "examples/paper/bank.sint")],
                 [str(BIN / "bench-empty-static")], 5)


def checking() -> None:
    text = workloads.surveyors(20_000)
    ratios(f"20,000 surveyors ({len(text) / 1e6:.1f} MB), and the baseline",
           measure([SINTEGRITY], text), measure([str(BIN / "bench-baseline")], text, runs=2),
           Cost(0.5, 1 / 6))
    for name, generate in workloads.GROWTH.items():
        status = int(generate is workloads.far_difference)
        large, small = (measure([SINTEGRITY], generate(n), status) for n in (100_000, 10_000))
        ratios(f"{name}, 100,000 and 10,000", large, small, Cost(15, 15))
    large, small = (measure([SINTEGRITY, "--max-errors=0"], workloads.many_errors(n), 1)
                    for n in (10_000, 1_000))
    ratios("errors, 10,000 and 1,000", large, small, Cost(15, 15))
    within("a running level of 50,000 variables, refused", workloads.wide_level(50_000), 5, 1)
    within("the 4,096 subsets of 12 principals", workloads.subsets(12), 1)
    if released := os.environ.get("SINTEGRITY_RELEASED"):
        pairs = [[measure([binary], text, runs=1) for binary in (SINTEGRITY, released)]
                 for _ in range(15)]
        ours, theirs = (min(costs) for costs in zip(*pairs))
        ratios("20,000 surveyors, and format version 2", ours, theirs, Cost(1.15, 1.3))


def inferring() -> None:
    for name in ("survey", "bank"):
        at_most_more(f"the short {name}, and the full one",
                     [SINTEGRITY, str(ROOT / f"examples/{name}.sint")],
                     [SINTEGRITY, str(ROOT / f"examples/paper/{name}.sint")], 5)
    text = workloads.ring(5_000)
    dump = subprocess.run([SINTEGRITY, "-", "--dump-ir", "--stop-after=infer"], input=text,
                          text=True, capture_output=True, check=True).stdout
    ring = measure([SINTEGRITY], text)
    full = measure([SINTEGRITY, "--strict"], re.sub(r"  \(\*.*\*\)", "", dump))
    ratios("a ring of 5,000 generic processes, and its full form", ring, full, Cost(3, 15))
    ratios("that ring, and one of 500", ring, measure([SINTEGRITY], workloads.ring(500)),
           Cost(15, 15))
    within("a short program over those 4,096 subsets", workloads.short_subsets(12), 2)
    within("12 cases in a row", workloads.cases_in_a_row(12), 2)
    within("1,000 cases, each with a regrade", workloads.cases_in_a_row(1_000, "regrade;"), 2)
    within("40 cases in a row", workloads.cases_in_a_row(40), 1)
    within("40 cases in a row whose branches differ, refused", workloads.unlike_cases(40), 1, 1)
    within("a failure in 2,000 lines, explained", workloads.leaking_ring(400), 0.5, status=1)


def refused(name: str, text: str) -> None:
    cost = measure([SINTEGRITY], text, 1)
    holds = cost.seconds <= 2 and cost.megabytes <= 2048
    row(f"{name}, refused", str(cost), "2 s, 2 GB", holds)


def values() -> None:
    survey = [SINTEGRITY, str(ROOT / "examples/survey.sint")]
    paths = sorted((ROOT / "test/lit/values/protocols").glob("*.sint"))
    base, *times = medians(survey, *([SINTEGRITY, str(path)] for path in paths), runs=20)
    slowest, path = max(zip(times, paths))
    row(f"the slowest of {len(paths)} protocols ({path.stem}), and the short survey",
        f"{slowest:.1f} ms against {base:.1f} ms: {slowest / base:.1f}×", "10×",
        slowest <= 10 * base)
    for name, text in workloads.MANY_VALUES.items():
        within(name, text, 1)
    for name, text in workloads.TOO_MANY_VALUES.items():
        refused(name, text)


def data() -> None:
    survey = [SINTEGRITY, str(ROOT / "examples/survey.sint")]
    paths = [path for path in sorted(PAYLOADS.glob("*.sint"))
             if " data " in path.read_text("utf-8") and "const " not in path.read_text("utf-8")]
    with tempfile.TemporaryDirectory() as folder:
        wide = [Path(folder, path.name) for path in paths]
        for path, copy in zip(paths, wide):
            copy.write_text(re.sub(r"(data \w+ = \[*)-?\d+\.\.\d+", r"\1int",
                                   path.read_text("utf-8")), "utf-8")
        base, *times = medians(survey, *([SINTEGRITY, str(path)] for path in paths + wide), runs=20)
    slowest, path = max(zip(times, paths))
    row(f"the slowest of {len(paths)} programs with data ({path.stem}), and the short survey",
        f"{slowest:.1f} ms against {base:.1f} ms: {slowest / base:.1f}×", "4×", slowest <= 4 * base)
    ratio = sum(times[len(paths):]) / sum(times[:len(paths)])
    row("those with `int` for each range", f"{ratio:.2f}×", "1.1×", ratio <= 1.1)
    within("1,000 `if`s on data, each with a send", workloads.ifs_on_data(1_000), 1)
    large, small = (measure([SINTEGRITY], workloads.ifs_on_data(n)) for n in (10_000, 1_000))
    ratios("those `if`s, 10,000 and 1,000", large, small, Cost(15, 15))
    ours = measure([SINTEGRITY, "run", "--input=i=1000000"], workloads.SQUARES)
    python = measure([sys.executable], workloads.PYTHON_SQUARES)
    row("a million squares summed by `run`, and by CPython",
        f"{ours} against {python}: {python.seconds / ours.seconds:.1f}× as fast", "3×",
        python.seconds >= 3 * ours.seconds)
    for name, text in workloads.HUGE_DATA.items():
        refused(name, text)
    cost = measure([SINTEGRITY, "run", "--input=i=0"], workloads.ENDLESS)
    row("2⁶² pure rounds, stopped by `--max-steps`", str(cost), "2 s", cost.seconds <= 2)


def systems() -> None:
    survey = [SINTEGRITY, str(ROOT / "examples/survey.sint")]
    texts = {path: path.read_text("utf-8") for path in sorted(SYSTEMS.glob("*.sint"))}
    paths = [path for path, text in texts.items()
             if "\nallow " in text and "expect: reject" not in text]
    base, *times = medians(survey, *([SINTEGRITY, str(path)] for path in paths), runs=10)
    for path, own in zip(paths, times):
        has_rows = "= 1000\n" in texts[path]
        row(f"the system {path.stem}, and the short survey",
            f"{own:.1f} ms against {base:.1f} ms: {own / base:.1f}×",
            "0.5 s" if has_rows else "10×", own <= (500 if has_rows else 10 * base))
    grid = (ROOT / "examples/smart-grid.sint").read_text("utf-8")
    cost = measure([SINTEGRITY, "--set=homes=100"], grid)
    row("the smart grid with 100 homes", str(cost), "1 s, 200 MB",
        cost.seconds <= 1 and cost.megabytes <= 200)


def rejecting() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, leak in (("second-price", ""),
                           ("second-price-bug", "if best == second { regrade; send 1 to p };")):
            Path(folder, f"{name}.sint").write_text(workloads.SECOND_PRICE.replace("LEAK", leak))
        folders = [Path(folder), ROOT / "test/lit/values/protocols", PAYLOADS]
        shares = {}
        for bug in (path for each in folders for path in sorted(each.glob("*-bug.sint"))):
            twin = str(bug).replace("-bug.sint", ".sint")
            slow, fast, survey = medians([SINTEGRITY, str(bug)], [SINTEGRITY, twin],
                                         [SINTEGRITY, str(ROOT / "examples/survey.sint")], runs=15)
            shares[bug.stem] = slow / (2 * fast + survey)
    name = max(shares, key=lambda stem: shares[stem])
    row(f"the slowest of {len(shares)} rejections ({name}), and twice its twin plus the survey",
        f"{shares[name]:.2f}×", "1×", shares[name] <= 1)


def revealing() -> None:
    auction = (ROOT / "test/lit/reveals/Inputs/auction.sint").read_text("utf-8")
    ours = measure([SINTEGRITY, "reveals"], auction.replace("0..1000000", "0..63"))
    python = measure([sys.executable], workloads.PYTHON_AUCTION, runs=1)
    row("2²⁴ runs of an auction counted by `reveals`, and by CPython",
        f"{ours} against {python}: {python.seconds / ours.seconds:.1f}× as fast", "5×, 500 MB",
        python.seconds >= 5 * ours.seconds and ours.megabytes <= 500)


def verifying() -> None:
    """A program's comments may give its result, as `verify: refuted`. Otherwise it is proved."""
    goals = {"proved": ({0}, 2), "refuted": ({3}, 5), "undecided": ({4}, 15),
             "not proved": ({3, 4}, 15), "not refuted": ({0, 4}, 15)}
    for path in sorted(SYSTEMS.glob("*.sint")):
        text = path.read_text("utf-8")
        if "\nallow " in text and "expect: reject" not in text:
            stated = re.search(r"\(\* verify: ([a-z ]+) \*\)", text)
            result = stated[1] if stated else "proved"
            statuses, most = goals[result]
            status = subprocess.run([SINTEGRITY, "verify", str(path)], capture_output=True,
                                    check=False).returncode
            cost = measure([SINTEGRITY, "verify"], text, status, runs=1)
            row(f"{path.stem}, {result}", str(cost), f"{most} s, 1 GB",
                status in statuses and cost.seconds <= most and cost.megabytes <= 1024)
    cost = measure([SINTEGRITY, "verify", "--depth=64"],
                   (ROOT / "test/lit/verify/Inputs/quota.sint").read_text("utf-8"))
    row("counters in an array at depth 64, proved", str(cost), "5 s", cost.seconds <= 5)
    shares = (ROOT / "test/lit/verify/Inputs/shares.sint").read_text("utf-8")
    cost = measure([SINTEGRITY, "verify"], shares.replace("[residue; 2]", "[u16; 2]"), 3)
    row("coins of 16 bits under a prime modulus, refuted", str(cost), "5 s", cost.seconds <= 5)
    cost = measure([SINTEGRITY, "verify", "--set=homes=100"],
                   (ROOT / "examples/smart-grid.sint").read_text("utf-8"))
    row("the smart grid with 100 homes, proved", str(cost), "2 s", cost.seconds <= 2)


def solving() -> None:
    """A program's comments may give its flags, as `estimate: --noise coins =>`."""
    for path in sorted(ESTIMATES.glob("*.sint")):
        text = path.read_text("utf-8")
        flags = "".join(re.findall(r"estimate:(.*)=>", text)[:1]).split()
        command = [SINTEGRITY, "reveals", "--format=json", *flags]
        first = subprocess.run([*command, str(path)], capture_output=True, check=False)
        cost = measure(command, text, first.returncode)
        most = 0.3 if json.loads(first.stdout).get("exact") else 5
        row(f"the views of {path.stem}, counted by the solver", str(cost), f"{most} s",
            cost.seconds <= most)
    cost = measure([SINTEGRITY, "leaks"],
                   (ROOT / "test/lit/leaks/Inputs/square.sint").read_text("utf-8"), 3)
    row("a leak behind `a * a == 1522756`", str(cost), "1 s", cost.seconds <= 1)


def certifying() -> None:
    if not (ROOT / "build/proof").is_dir():
        return row("Coq on certificates", "not measured: run utils/test proof first", "", False)
    times = []
    for path in sorted({*SYSTEMS.glob("*.sint"), *PAYLOADS.glob("*.sint")}):
        case = certificates.certify(SINTEGRITY, path.name, path.read_bytes())
        if case.own_part and not case.leaks:
            start = time.perf_counter()
            if errors := certificates.coq_errors([case], ROOT / "build/proof"):
                sys.exit(errors)
            times.append(time.perf_counter() - start)
    ninth = statistics.quantiles(times, n=10)[-1]
    row(f"Coq on a program's own part of its certificate, for nine in ten of {len(times)}",
        f"{ninth:.1f} s", "10 s", ninth <= 10)


def running() -> None:
    def run(text: str, steps: int) -> Cost:
        return measure([SINTEGRITY, "run", f"--max-steps={steps}"], text, runs=1)

    long, short = run(workloads.PING_PONG, 10**8), run(workloads.PING_PONG, 10**6)
    row("two processes trade labels", f"{100 / long.seconds:.0f} million steps a second",
        "10 million", long.seconds <= 10)
    row("tail calls, 10⁸ and 10⁶ steps",
        f"{long.megabytes:.1f} MB against {short.megabytes:.1f} MB", "the same",
        long.megabytes <= short.megabytes * 1.1)
    cost = run(workloads.CHAIN, 10**6)
    row("a million live processes", str(cost), "300 MB", cost.megabytes <= 300)


def edit(form: str, text: str, right: str, wrong: str, most: float) -> list[float]:
    """Breaks and mends the text by turns. Gives the server's megabytes after each edit."""
    client = Client(SINTEGRITY)
    client.request("initialize")
    client.open(text)
    times, memory = [], []
    for number in range(1000):
        start = time.perf_counter()
        errors = client.change({"text": text.replace(right, wrong, number % 2)})
        times.append((time.perf_counter() - start) * 1000)
        assert len(errors) == number % 2
        pages = Path(f"/proc/{client.process.pid}/statm").read_text().split()[1]
        memory.append(int(pages) * os.sysconf("SC_PAGE_SIZE") / 2**20)
    client.stop()
    slow = statistics.quantiles(times, n=20)[-1]
    row(f"diagnostics after an edit of 2,000 {form} lines",
        f"{statistics.median(times):.1f} ms; 95th percentile {slow:.1f} ms", f"{most} ms",
        slow <= most)
    return memory


def hover(variables: int) -> float:
    text, place = workloads.many_variables(variables)
    client = Client(SINTEGRITY)
    client.request("initialize")
    client.open(text)
    start = time.perf_counter()
    client.request("textDocument/hover", {"textDocument": {"uri": URI}, "position": place})
    seconds = time.perf_counter() - start
    client.stop()
    return seconds


def editing() -> None:
    edit("short", workloads.ring(400), "regrade;", "", 100)
    memory = edit("full", workloads.surveyors(400), "select w no", "select w n", 30)
    early, late = max(memory[:100]), max(memory[-100:])
    row("the server after 1,000 edits, and 100", f"{late:.1f} MB against {early:.1f} MB", "flat",
        late <= early * 1.1)
    large, small = hover(10_000), hover(1_000)
    row("the first hover among 10,000 variables, and 1,000",
        f"{large * 1000:.0f} ms against {small * 1000:.0f} ms: {large / small:.1f}×", "15×",
        large <= 15 * small)


def site() -> None:
    if not (ROOT / "build/site").is_dir():
        return row("the static site", "not measured: run utils/site first", "", False)
    result = subprocess.run(["node", str(ROOT / "test/bench/site.js"), str(ROOT / "build/site")],
                            input=workloads.ring(400), text=True, stdout=subprocess.PIPE,
                            env={**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}, check=True)
    times = json.loads(result.stdout)
    row("the static page's first verdict", f"{times['firstVerdict']:.0f} ms", "1 s",
        times["firstVerdict"] <= 1000)
    ratio = times["inBrowser"] / times["native"]
    row("a check of 2,000 short lines in that page, and by `serve`",
        f"{times['inBrowser']:.0f} ms against {times['native']:.0f} ms: {ratio:.2f}×", "3×",
        ratio <= 3)


if __name__ == "__main__":
    print("| workload | measured | goal | |\n| --- | --- | --- | --- |")
    for group in (start_up, checking, inferring, values, data, systems, rejecting, revealing,
                  verifying, solving, certifying, running, editing, site):
        if len(sys.argv) == 1 or group.__name__ in sys.argv:
            group()
    sys.exit(bool(misses))
