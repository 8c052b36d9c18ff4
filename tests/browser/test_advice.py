import re

import networkx as nx
import pandas as pd
from playwright.sync_api import expect

from tests.shared_data import DATA, needs_data


def suggested(visitor):
    return visitor.page.locator(".people .name").all_inner_texts()


@needs_data
def test_from_an_upload_to_a_report_that_networkx_agrees_with(visitor, tmp_path):
    path, me = DATA / "files" / "got-edges.csv", "Shireen"
    visitor.open().click("Upload").upload(path.name, path.read_bytes())
    visitor.click("see whom to get to know", "link").sees("within 2 hops of you")
    visitor.choose("I want", "to be in").sees("Then you are in the center")
    visitor.choose("I am", me).sees("introduc")
    first = suggested(visitor)[0]
    visitor.click("Not this person")
    expect(visitor.page.get_by_role("listitem", name=first, exact=True)).to_have_count(0)
    visitor.sees("Proven")
    ties = suggested(visitor)
    assert ties and first not in ties

    (tmp_path / "report.html").write_bytes(visitor.download("Report"))
    report = visitor.context.new_page()
    report.on("pageerror", lambda error: visitor.problems.append(str(error)))
    report.goto((tmp_path / "report.html").as_uri())
    expect(report.locator(".netbuild-figure svg[role=img]")).to_be_visible()
    assert f"I can't approach {first}." in report.inner_text("main")
    assert report.locator("td b").all_inner_texts() == ties
    before = nx.from_pandas_edgelist(pd.read_csv(path), "Source", "Target")
    after = nx.compose(before, nx.Graph((me, tie) for tie in ties))
    assert me in nx.center(after)

    def figures(graph):
        closeness = nx.closeness_centrality(graph)
        rank = 1 + sum(other > closeness[me] for other in closeness.values())
        return str(nx.eccentricity(graph, me)), f"{1 / closeness[me]:.2f}", str(rank)

    shown = [tuple(re.findall(r"[\d.]+", text)) for text in report.locator(".changes dd").all_inner_texts()]
    assert shown == list(zip(figures(before), figures(after), strict=True))
    assert len(re.findall(rb"/Type\s*/Page\b", report.pdf())) == 1


def test_pieces_strength_rejections_and_how_sure(visitor):
    rows = "Ann,Bo,1\nBo,Cy,2\nBo,Di,3\nBo,Ed,4\nCy,Di,80\nCy,Ed,90\nXu,Yo,5\nXu,Cy,-1\n"
    page = visitor.open("advice").click("Upload").upload("ties.csv", f"from,to,weight\n{rows}".encode()).page
    visitor.sees(re.compile("of 7 people|everyone is"))
    visitor.choose("I am", "Xu").click("Decrement").click("Decrement").sees("Get to know Bo")
    visitor.sees("Opens a group of 5")
    visitor.click("closer").sees("Cy came in, and Bo went out")
    expect(page.locator(".legend")).to_contain_text("strong tie")
    visitor.click("How sure?").sees(re.compile(r"A good choice in \d+ of 20 trials"))
    report = visitor.download("Report").decode()
    assert all(text in report for text in ("A good choice in", "Cy came in", "means closer"))
    visitor.click("Avoid them")
    expect(page.get_by_role("listitem", name="Cy", exact=True)).to_have_count(0)
    visitor.choose("Best by", "the average").sees("from you on average")
    visitor.choose("I want", "to be in").sees("the piece that holds Xu")
    visitor.sees("This goal counts every tie as one hop")
    visitor.choose("Piece", "Piece 1").sees("Using the largest: 5 of 7 people")
    visitor.control_shows("I am", "a newcomer")


def test_refining_the_answer_and_coming_back_to_it(visitor):
    page = visitor.open("advice?network=florentine&goal=reach&hops=2&avoid=Pazzi,Salviati").page
    visitor.sees("Pazzi can be reached in 2 hops only through people you avoid")
    visitor.click("Try the nearest possible").control_shows("Hops, at most", "3")
    visitor.click(re.compile("^4 ties: ")).control_shows("How many ties", "4")
    expect(page.locator(".people > li")).to_have_count(4)
    last = suggested(visitor)[-1]
    page.get_by_role("listitem", name=last).get_by_role("button", name="Keep").click()
    visitor.settle().click(re.compile("^1 tie: ")).sees(f"Get to know {last}")
    visitor.visit("Learn").visit("Advice").sees(f"Get to know {last}")
    page.reload()
    visitor.sees(f"Get to know {last}")
    visitor.click_node("Ginori").click("This is me").control_shows("I am", "Ginori")


def test_a_stand_in_and_an_effort_change_the_answer(visitor):
    page = visitor.open("advice?network=florentine&goal=reach&hops=3&member=Pazzi&avoid=Medici").page
    visitor.click("Albizzi").sees(re.compile("Get to know.*Albizzi"))
    table = b"Id,Label,Fee\na,Ann,5\nb,Bo,\nc,Cy,1\n"
    visitor.visit("Network").upload("three.csv", b"Source,Target\na,b\nb,c\nc,a\n")
    visitor.click("Reading options").click("Node table").upload("people.csv", table).sees("“Fee”")
    page.keyboard.press("Escape")
    visitor.visit("Advice").choose("I want", "a tighter").sees("Get to know Ann")
    visitor.click("Effort").choose("Take the effort from", "Fee").sees("The effort of “Bo” is missing")
    page.get_by_role("heading", name="Whom should").click()
    visitor.click("Leave out everyone without a value").sees("Get to know Cy")


def test_stopping_a_search_keeps_its_answer(visitor):
    hard = "network=regular&n=300&d=3&time_limit=60"
    visitor.open(f"advice?{hard}&goal=reach&hops=4").sees("The best found. It takes at least")
    visitor.click("Stop and keep this").sees("You stopped the search")
    visitor.sees(re.compile(r"Get to know \d+ people"))
    visitor.open(f"?{hard}&goal=diameter&algorithm=exact-diameter&delta=6", ready="text=best so far")
    visitor.click("Stop and keep this").click("Last step").sees("are needed")
