"""`netbuild experiment`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from netbuild.cli.rule_files import load_rules
from netbuild.cli.terminal import print_lines, tell
from netbuild.errors import InputError
from netbuild.experiments import TITLES
from netbuild.kernels.threads import core_count

if TYPE_CHECKING:
    from netbuild.experiments.plan import Plan
    from netbuild.experiments.results import Results


def add_experiment(parser: argparse.ArgumentParser) -> None:
    numbers = "; ".join(f"{number}: {title.lower()}" for number, title in TITLES.items())
    parser.add_argument("experiment", type=int, choices=list(TITLES), help=numbers)
    parser.add_argument("--out", type=Path, metavar="FILE", help="default: experiment-N.csv; resumed if it exists")
    parser.add_argument("--quick", action="store_true", help="start from the quick preset, not the paper's scale")
    parser.add_argument("--models", "--networks", dest="sources", nargs="+", metavar="KEY", help="e.g. ba nws, or col1")
    parser.add_argument("--parameter", action="append", default=[], metavar="MODEL.NAME=VALUE", help="e.g. ba.m=3")
    parser.add_argument("--sizes", nargs=2, type=int, metavar=("MIN", "MAX"), help="nodes")
    parser.add_argument("--count", type=int, metavar="N", help="graphs a model; in Experiment 5, seeds")
    about = "keys, or a file or folder of your own rules; with no key, the rules join the usual algorithms"
    parser.add_argument("--algorithms", nargs="+", action="extend", default=[], metavar="KEY|FILE", help=about)
    parser.add_argument("--baseline", action="store_true", help="add the textbook's greedy rule, in 1 to 3")
    parser.add_argument("--seed", type=int, metavar="N")
    parser.add_argument("--time-limit", type=float, metavar="S", help="for each proof")
    parser.add_argument("--workers", type=int, default=core_count(), metavar="N", help="default: all cores")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    parser.set_defaults(run=_run)


def _plan(options: argparse.Namespace) -> "Plan":
    from dataclasses import replace

    from netbuild.experiments.plan import paper_plan, quick_plan, with_baseline, with_rules

    changes = {name: getattr(options, name) for name in ("count", "seed", "time_limit")}
    keys, rules = _algorithms(options.algorithms, options.experiment)
    changes |= {"sources": tuple(options.sources or ()) or None, "algorithms": keys or None}
    changes |= dict(zip(("min_nodes", "max_nodes"), options.sizes or (), strict=False))
    parameters: dict[str, dict[str, float]] = {}
    for setting in options.parameter:
        try:
            target, value = setting.split("=")
            model, name = target.split(".")
            parameters.setdefault(model, {})[name] = float(value)
        except ValueError as error:
            raise InputError(f"--parameter takes MODEL.NAME=VALUE, such as ba.m=3, not {setting!r}.") from error
    preset = (quick_plan if options.quick else paper_plan)(options.experiment)
    plan = replace(preset, parameters=parameters, **{name: new for name, new in changes.items() if new is not None})
    return with_rules(plan) if rules and not keys else with_baseline(plan) if options.baseline else plan


def _algorithms(words: list[str], experiment: int) -> tuple[tuple[str, ...], bool]:
    """The keys to run, if any are named, and whether rules were loaded. Unless some are named, all of those run."""
    from netbuild.algorithms.catalog import BUILT_IN
    from netbuild.experiments.plan import goal_of, rules_for

    paths = [
        word for word in words if word not in BUILT_IN and (Path(word).is_dir() or word.endswith(".py") or "/" in word)
    ]
    keys = tuple(word for word in words if word not in paths)
    if not load_rules(paths):
        return keys, False
    if not (rules := rules_for(experiment)):
        raise InputError(
            f"Experiment {experiment} takes rules with the goal “{goal_of(experiment)}”, and there is none."
        )
    return (*keys, *rules) if keys and not set(keys) & set(rules) else keys, True


def _run(options: argparse.Namespace) -> None:
    from tqdm import tqdm

    from netbuild.experiments.batch import run_to_file
    from netbuild.experiments.claims import claims

    plan, path = _plan(options), options.out or Path(f"experiment-{options.experiment}.csv")
    if options.workers < 1:
        raise InputError(f"--workers must be at least 1, not {options.workers}.")
    bars: list[tqdm] = []
    failures: dict[str, str] = {}

    def show(done: int, total: int) -> None:
        if not bars:
            bars.append(tqdm(total=total, initial=done, unit="task", mininterval=0.5))
        bars[0].update(done - bars[0].n)

    try:
        results = run_to_file(plan, path, options.workers, options.scheduler, show, tell, failures)
    except KeyboardInterrupt:
        for bar in bars:
            bar.close()  # or it is drawn again below the message
        tell(f"The finished rows are in {path}. Run the same command to resume.")
        raise
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    finally:
        for bar in bars:
            bar.close()
    print(f"Wrote {len(results.rows):,} rows to {path}: {plan.describe()}.")
    for claim in claims(results):
        print(f"{claim.finding}: {claim.paper} {claim.measured}.")
    _print_standings(results)
    if failures:
        raise InputError(f"Rows are missing for {', '.join(sorted(failures))}, because of the mistakes above.")


def _print_standings(results: "Results") -> None:
    from netbuild.experiments.plan import goal_of
    from netbuild.experiments.standings import standings

    if found := standings(results, goal_of(results.plan.experiment)):
        lines = (
            f"{place:>3}. {each.algorithm.title}: {each.mean_ties:.2f} ties; fewest: {each.fewest.text(percent=True)}"
            for place, each in enumerate(found, 1)
        )
        print_lines(["Leaderboard, with the mean ties and how often they were the fewest possible:", *lines], ())
