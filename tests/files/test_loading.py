"""What the app keeps when a file is read again or edited."""

from netbuild.sources import editing
from netbuild.sources.files import ReadOptions
from netbuild.sources.selection import EVERYTHING, Selection
from netbuild.ui.state import network_requests

UPLOAD = network_requests.Upload("ties.csv", b"Source,Target,Weight\n1,2,5\n2,3,5\n3,4,1\n4,4,2\n")
STRONG = Selection.of(min_weight=2)


def test_filters_outlast_a_node_table():
    request = network_requests.reread(UPLOAD, node_table=b"Id,Label\n1,a\n2,b\n3,c\n4,d\n")
    assert list(network_requests.still_selected(request, STRONG).work().network.piece().labels) == ["a", "b", "c"]


def test_filters_that_no_longer_fit_are_dropped():
    request = network_requests.reread(UPLOAD, options=ReadOptions(weight=False))
    loaded = network_requests.still_selected(request, STRONG).work()
    assert (loaded.selection, loaded.network.node_count) == (EVERYTHING, 4)
    assert "no longer fits" in loaded.network.warnings[0]


def test_what_the_file_lost_is_still_told_after_an_edit():
    edited = network_requests.edited(network_requests.from_upload(UPLOAD).work(), editing.add_edge, "1", "4").work()
    assert edited.network.edge_count == 4 and "Dropped 1 loop (someone tied to themselves)." in edited.network.notes
