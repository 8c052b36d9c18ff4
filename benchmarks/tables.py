"""How often a table is read right, among random networks in each kind of table: python -m benchmarks.tables"""

import argparse
from collections import Counter

from tests.files.kinds import KINDS, OUTCOMES, drawn, outcome


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=80_000)
    parser.add_argument("--tables", type=int, default=1000, help="of each kind")
    options = parser.parse_args()
    print(" | ".join(["kind", *OUTCOMES]))
    total: Counter[str] = Counter()
    for kind in KINDS:
        sheets = (drawn(kind, options.first_seed + place) for place in range(options.tables))
        found = Counter(outcome(text, sheet.ties) for sheet, text in sheets)
        total += found
        print(" | ".join([kind.__name__, *(str(found[name]) for name in OUTCOMES)]), flush=True)
    print(" | ".join(["all", *(f"{total[name]} ({total[name] / total.total():.1%})" for name in OUTCOMES)]))


if __name__ == "__main__":
    main()
