import pytest

import netbuild
from netbuild.graph.forecast import shrinking_ties

MODELS = {"grid": {"rows": 20, "columns": 20}, "cycle": {"n": 300}, "nws": {"n": 400}, "ba": {"n": 400}}


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("key", ["cp", "periphery"])
def test_the_forecast_of_ties_is_near_what_a_rule_takes(model, key):
    network = netbuild.generate(model, **MODELS[model])
    for delta in {2, 4, max(network.radius // 2, 2), network.radius}:
        taken = netbuild.solve(network, key, delta=delta).size
        assert taken / 4 <= shrinking_ties(network.graph, network.radius, delta) <= 6 * taken, delta
