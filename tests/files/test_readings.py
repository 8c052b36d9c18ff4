"""The ways to read a table, each beside the tables that only look like it."""

import json
import random
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import pytest

import netbuild
from netbuild.cli import main
from netbuild.sources.files import UnclearColumns, read_bytes
from netbuild.sources.files.unpacking import delimited
from tests.files.helpers import edges_of, notes_of, pairs, read, workbook

TABLES = Path(__file__).parent / "tables"
EXPECTED = json.loads((TABLES / "expected.json").read_text("utf-8"))
PEOPLE = ["Ila", "Oren", "Pax", "Runa", "Sef", "Tove"]


def ties(text):
    """As in "Ila-Oren 1-2"; an underscore is a space."""
    return pairs(
        [int(end) if end.isdigit() else end.replace("_", " ") for end in tie.split("-")] for tie in text.split()
    )


def lines(text):
    return text.replace(" / ", "\n") + "\n"


def attributes(reading):
    return reading.draft.network().attributes


@pytest.mark.parametrize("name", EXPECTED)
def test_each_kind_of_file_gives_its_answer_with_no_option(name):
    expected = EXPECTED[name]
    if expected.get("refused"):
        with pytest.raises(netbuild.InputError, match="holds no ties"):
            netbuild.read(TABLES / name)
        return
    network = netbuild.read(TABLES / name)
    assert (network.node_count, network.edge_count) == (expected["nodes"], expected["edges"])
    assert list(network.labels) == expected.get("names", list(network.labels))
    # Most rows of that one do name nobody.
    assert name == "na_as_person.csv" or not netbuild.read(TABLES / name, component="all").warnings


CHAIN = "Ila-Oren Oren-Pax Pax-Runa"
STAR = "Ila-Oren Ila-Pax Oren-Pax Pax-Runa"
NUMBERS = "1-2 1-3 2-3 3-4"
PAIRS = {
    "Ila knows Oren / Oren likes Pax / Pax knows Runa": CHAIN,
    "100 1 2 / 120 2 3 / 120 1 3 / 140 3 4": NUMBERS,
    "20 1 2 A A / 40 2 3 A B / 60 1 3 A B / 80 3 4 B B": NUMBERS,
    "t,i,j,Ci,Cj / 1,1,2,A,A / 2,2,3,A,B / 3,1,3,A,B / 4,3,4,B,B": NUMBERS,
    "day,u,v / 1,1,2 / 2,2,3 / 3,1,3 / 4,3,4": NUMBERS,
    "id,node1,node2 / 1,1,2 / 2,2,3 / 3,1,3 / 4,3,4": NUMBERS,
    "room,user_a,user_b,class_a,class_b / 1,1,2,1,1 / 2,2,3,1,2 / 1,1,3,1,2 / 3,3,4,2,2": NUMBERS,
    "user_id,friend_id / 1,2 / 1,3 / 2,3 / 3,4": NUMBERS,
    "paper_id,cited_paper_id / 1,2 / 1,3 / 2,3 / 3,4": NUMBERS,
    "team_id,opponent_id / 1,2 / 1,3 / 2,3 / 3,4": NUMBERS,
    "user_id,blocked_id / 1,2 / 1,3 / 2,3 / 3,4": NUMBERS,
    "Date,Place,Caller,Answered / 1 May,Hall,Ila,Oren / 2 May,Yard,Oren,Pax / 2 May,Hall,Pax,Runa": CHAIN,
    "home,away,goals1,goals2 / Ila,Oren,1,0 / Oren,Pax,0,2 / Pax,Runa,2,1": CHAIN,
    "winner,player1,player2 / Ila,Ila,Oren / Pax,Oren,Pax / Runa,Pax,Runa": CHAIN,
    "Paper,Author 1,Author 2 / Tides,Ila,Oren / Fog,Oren,Pax / Dunes,Pax,Runa": CHAIN,
    "Source,Target,Introduced by / Ila,Oren,Pax / Oren,Pax,Ila / Pax,Runa,Oren": CHAIN,
    "Source,Target,Tags / Ila,Oren,a;b / Oren,Pax,b;c / Pax,Runa,a;c": CHAIN,
    "Name,Title,Office,Reports to / Ila,Head,N, / Oren,Lead,N,Ila / Pax,Clerk,S,Oren / Runa,Clerk,S,Pax": CHAIN,
    "Supervisor,Employee,Age / NULL,Ila,50 / Ila,Oren,40 / Oren,Pax,0 / Pax,Runa,30": CHAIN,
    "Name,Manager,Skills / Ila,-,a;b / Oren,Ila,b;c / Pax,Oren,a;c / Runa,Pax,a": CHAIN,
    "Name,Email,Boss / Ila,i@x.org,None / Oren,o@x.org,Ila / Pax,p@x.org,Oren / Runa,r@x.org,Pax": CHAIN,
    "Name,Boss,Remote,Senior / Ila,,1,1 / Oren,Ila,0,1 / Pax,Oren,1,0 / Runa,Pax,0,0": CHAIN,
    "id,name,dept_id,manager_id / 1,Ila,1,0 / 2,Oren,2,1 / 3,Pax,2,2 / 4,Runa,1,3": CHAIN,
    "Id,Name,ManagerId,Manager name / 1,Ila,, / 2,Oren,1,Ila / 3,Pax,2,Oren / 4,Runa,3,Pax": CHAIN,
    "EMPLOYEEID,FIRSTNAME,LASTNAME,REPORTSTO / 1,a,e,NA / 2,b,f,1 / 3,c,g,1 / 4,d,h,3": "1-2 1-3 3-4",
    "user,friend,year / 1,0,1990 / 2,0,1991 / 3,1,1990": "0-1 0-2 1-3",
    "u,v / Ila,Oren / Oren,Pax / Pax,Runa": CHAIN,
    "1,2,4 / 1,3,3 / 1,4,3 / 1,5,2": "1-2 1-3 1-4 1-5",
    "user_id,friend_id,weight / 1,2,4 / 1,3,1 / 1,4,3 / 3,4,2": "1-2 1-3 1-4 3-4",
    "empno,job,mgr,sal,deptno / 1,a,,9,1 / 2,b,1,3,2 / 3,b,1,4,2 / 4,c,3,2,1": "1-2 1-3 3-4",
    "Mitarbeiter;Abteilung;Leitung / Ila;A; / Oren;B;Ila / Pax;B;Oren / Runa;A;Pax": CHAIN,
    "Employee,Manager / Ila / Oren,Ila / Pax,Oren / Runa,Pax": CHAIN,
}
VALUED = {
    "from,to,knows / Ila,Oren,yes / Ila,Pax,No / Oren,Pax,Y / Pax,Runa,TRUE / Ila,Runa,": CHAIN,
    "from;to;strength / Ila;Oren;0,5 / Pax;Ila;0,0 / Oren;Pax;1,5 / Pax;Runa;2 / Ila;Runa;-2": CHAIN,
    "from,to,n_emails,year / Ila,Oren,4,0 / Ila,Pax,0,1 / Oren,Pax,1,1 / Pax,Runa,9,2": CHAIN,
    "from,to,weight / Ila,Oren, / Oren,Pax,NA / Pax,Runa,2": CHAIN,
    "from,to,day / Ila,Oren,0 / Oren,Pax,1 / Pax,Runa,0": CHAIN,
    "from,to,reciprocal / Ila,Oren,0 / Oren,Pax,1 / Pax,Runa,0": CHAIN,
    "from,to,rating / Ila,Oren,0 / Oren,Pax,3 / Pax,Runa,5 / Ila,Pax,-3": CHAIN,
    "from,to,weight,retweet count / Ila,Oren,1,0 / Oren,Pax,2,0 / Pax,Runa,1,5": CHAIN,
    "1 2 0 / 1 3 0 / 1 4 20 / 2 3 40 / 2 4 40 / 3 4 60": "1-2 1-3 1-4 2-3 2-4 3-4",
    "1 2 1 / 1 3 3 / 1 4 0 / 2 3 2 / 2 4 0 / 3 4 1": NUMBERS,
    "a,b,lunch / 1,2,1 / 1,3,1 / 1,4,NA / 2,3,1 / 2,4,0 / 3,4,1": NUMBERS,
    "ego,alter,tie / 1,2,1 / 1,3,1 / 1,4,-999 / 2,3,1 / 2,4,0 / 3,4,1": NUMBERS,
}
NOMINATIONS = {
    "Name,Friend1,Friend2 / Ila,Oren,Pax / Oren,Pax, / Pax,Runa,NA / Runa,none,n/a": STAR,
    "Name;Freund 1;Freund 2 / Ila;Oren;Pax / Oren;Pax; / Pax;Runa;Ila": STAR,
    "Pupil,1st choice,2nd choice,Age / Ila,Oren,Pax,9 / Oren,Pax,,9 / Pax,Runa,Ila,10": STAR,
    "Name,Friend,Friend / Ila,Oren,Pax / Oren,Pax, / Pax,Runa,Ila": STAR,
    "Name,Friends,, / Ila,Oren,Pax, / Oren,Pax,, / Pax,Runa,Ila,Oren": STAR,
    "Name,Friends / Ila,Oren,Pax / Oren,Pax / Pax,Runa,Ila,Oren / Runa": STAR,
    "Respondent,Q1,Q2,Q3 / Ila,Oren,Pax, / Oren,Pax,, / Pax,Runa,Ila,Oren": STAR,
    "Ego,Alter 1,Close 1,Alter 2,Close 2 / Ila,Oren,3,Pax,1 / Oren,Pax,2,, / Pax,Runa,1,Ila,2": STAR,
    "Timestamp,Your name,Who do you ask for help?,Who do you eat with? / 1/5 9:00,Ila,Oren,Pax / "
    "1/5 9:01,Oren,Pax, / 1/5 9:02,Pax,Runa,Ila": STAR,
    "Employee,Manager,Mentor / Ila,Oren,Pax / Oren,Pax, / Pax,Runa, / Runa,,": STAR,
    "id,age,friend1,friend2 / 1,2,2,3 / 2,4,3,0 / 3,1,4,1 / 4,3,-9,0": NUMBERS,
    "id,sex,nom_1,nom_2,nom_3 / 1,f,2,3, / 2,m,3,1, / 3,m,4,1,2 / 4,f,3,,": NUMBERS,
    "id,friend1,friend2 / 1,2.0,3.0 / 2,3.0, / 3,4.0,1.0 / 4,,": NUMBERS,
    "ID,Name,Friend 1,Friend 2 / 1,Ila,2,3 / 2,Oren,3, / 3,Pax,4,1 / 4,Runa,,": STAR,
    "ID,Name,Friend 1,Friend 2 / 1,Ila,Oren,Pax / 2,Oren,Pax, / 3,Pax,Runa,Ila": STAR,
    "Name,Friend 1,Friend 2 / Ila,Pax,Runa / Oren,Sef,Tove": "Ila-Pax Ila-Runa Oren-Sef Oren-Tove",
    "Ila,Oren,Pax / Oren,Pax, / Pax,Runa,Ila / Runa,Pax,": STAR,
    "Ila,Oren,Pax / Oren,Pax,Ila / Pax,Runa,Ila": STAR,
    "1,2,3,0 / 2,3,0,0 / 3,4,1,2 / 4,3,NA,0": NUMBERS,
    "student,bf1,bf2 / 1,2,3 / 2,3,1 / 3,4,1 / 4,3,": NUMBERS,
    "Ila Oren Pax / Oren Pax / Pax Runa / Runa": STAR,
    "# networkx / 1 2 3 / 2 3 / 3 4 / 4": NUMBERS,
    "0 1 2 3 / 1 2 / 2 0 / 3 0": "0-1 0-2 0-3 1-2",
    "1 2 3 4 / 2 1 3 4 / 3 1 2 5 / 4 5 1 2 / 5 3 4 1": "1-2 1-3 1-4 2-3 2-4 3-5 4-5 1-5",
    "Ila pp Oren Pax / Oren pp Pax / Pax pd Runa / Runa pp Pax": STAR,
}
LISTS = {
    "Name,Friends / Ila,Oren|Pax / Oren,Pax / Pax,Runa / Runa,": STAR,
    "Name;Team;Knows / Ila;A;Oren, Pax / Oren;A;Pax / Pax;B;Runa, Ila, / Runa;B;None": STAR,
    'Name,Friends / Ila,"Oren and Pax" / Oren,"Pax; Ila" / Pax,"Runa, Ila and Oren"': STAR,
    "name,friends / Ila,\"['Oren', 'Pax']\" / Oren,['Pax'] / Pax,['Runa'] / Runa,[]": STAR,
    'Name,Friends / Ila,"Oren\nPax" / Oren,Pax / Pax,"Runa\nIla"': STAR,
    'id,friends / 1,"2,3" / 2,3 / 3,"4,1" / 4,': NUMBERS,
    "id,friends / 1,2 3 / 2,3 / 3,4 1 2": NUMBERS,
    "1\t2,3 / 2\t3 / 3\t4,1,2": NUMBERS,
    "Ila: Oren, Pax / Oren: Pax / Pax: Runa / Runa:": STAR,
    "1: 2 3 / 2: 3 / 3: 4 1": NUMBERS,
    "Date,From,To / 1 May,Ila,Oren; Pax / 2 May,Oren,Pax / 2 May,Pax,Runa / 3 May,Ila,Pax": STAR,
    "Name,Advice,Lunch / Ila,Oren;Pax, / Oren,Pax,Ila / Pax,Runa,Ila;Oren": STAR,
    'Name,Friends / "Voss, I","Thal, O; Umber, P" / "Thal, O","Umber, P"': (
        "Voss,_I-Thal,_O Voss,_I-Umber,_P Thal,_O-Umber,_P"
    ),
    'Employee,Manager / "Voss, I","Thal, O" / "Voss, P","Thal, O" / "Thal, O","Wick, I"': (
        "Voss,_I-Thal,_O Voss,_P-Thal,_O Thal,_O-Wick,_I"
    ),
    'Person,Company / Ila,"Acme, Inc." / Oren,"Bolt, Inc." / Pax,"Acme, Inc." / Ila,Dunmore': (
        "Ila-Acme,_Inc. Oren-Bolt,_Inc. Pax-Acme,_Inc. Ila-Dunmore"
    ),
    'From,To / Paris,"Paris, TX" / Rome,"Austin, TX"': "Paris-Paris,_TX Rome-Austin,_TX",
    "From,To / Ila,Sales and Marketing / Oren,Research and Sales / Ila,Oren": (
        "Ila-Sales_and_Marketing Oren-Research_and_Sales Ila-Oren"
    ),
}
MATRICES = {
    ",Ila,Oren,Pax,Runa / Ila,NA,1,0,0 / Oren,1,NA,1,0 / Pax,0,1,NA,1 / Runa,NA,?,NA,NA": CHAIN,
    ",Ila,Oren,Pax,Runa / Ila,0,2,0,99 / Oren,1,0,3,0 / Pax,0,1,0,1 / Runa,99,99,99,0": CHAIN,
    ",Ila,Oren,Pax,Runa / Ila,0,1,0,0 / Oren,1,0,1,0 / Pax,0,1,0,1 / Runa,-1,-1,-1,0": CHAIN,
    ",Ila,Oren,Pax,Runa / Ila,0,1,0,0 / Oren,1,0,1,0 / Pax,0,1,0,1 / Runa,9,9,9,9": CHAIN,
    ",Ila,Oren,Pax,Runa / Ila,0,1,-1,0 / Oren,1,0,1,0 / Pax,-1,1,0,1 / Runa,0,-1,1,0": CHAIN,
    ",Ila,Oren,Pax,Runa / Ila,0,99,0,0 / Oren,99,0,70,0 / Pax,0,70,0,5 / Runa,0,0,5,0": CHAIN,
    "Name,Age,Team,Ila,Oren,Pax,Runa,Total / Ila,30,A,0,1,0,0,1 / Oren,31,A,1,0,1,0,2 / Pax,9,B,0,1,0,1,2 / "
    "Runa,8,B,0,0,1,0,1 / Total,,,1,2,2,1,6": CHAIN,
    ",V1,V2,V3,V4 / Ila,0,1,0,0 / Oren,0,0,1,0 / Pax,0,0,0,1 / Runa,0,0,0,0": CHAIN,
    ",Ila,Oren,Pax,Runa / 1,0,1,0,0 / 2,1,0,1,0 / 3,0,1,0,1 / 4,0,0,1,0": CHAIN,
    ",I,O,P,R / Ila,0,1,0,0 / Oren,1,0,1,0 / Pax,0,1,0,1 / Runa,0,0,1,0": CHAIN,
    '"","Ila.V","Oren.T","X3M" / "Ila V",0,1,0 / "Oren T",1,0,1 / "3M",0,1,0': "Ila_V-Oren_T Oren_T-3M",
    '"X1" "X2" "X3" "X4" / "1" 0 1 1 0 / "2" 1 0 1 0 / "3" 1 1 0 1 / "4" 0 0 1 0': NUMBERS,
    "id,X1,X2,X3,X4 / 1,0,1,1,0 / 2,1,0,1,0 / 3,1,1,0,1 / 4,0,0,1,0": NUMBERS,
}
MEMBERS = "Ila-Choir Oren-Choir Oren-Chess Pax-Chess"
TWO_KINDS = {
    "Person,Club / Ila,Choir / Oren,Choir / Oren,Chess / Pax,Chess": MEMBERS,
    "Club,Since,Member,Post / Choir,2020,Ila,alto / Choir,2021,Oren,bass / Chess,2020,Oren,cook"
    " / Chess,2020,Pax,host": MEMBERS,
    "Name,Choir,Chess / Ila,x, / Oren,x,x / Pax,,x": MEMBERS,
    "Name,Choir,Chess / Ila,yes,no / Oren,yes,yes / Pax,no,yes": MEMBERS,
    ",Choir,Chess,Total / Ila,3,0,3 / Oren,1,2,3 / Pax,0,1,1 / Total,4,3,7": MEMBERS,
    "Name,Team,Choir,Chess / Ila,A,1,0 / Oren,B,1,1 / Pax,A,0,1": MEMBERS,
    "Event,Ila,Oren,Pax / Choir,1,1,0 / Chess,0,1,1": MEMBERS,
    "Name,Clubs / Ila,Choir / Oren,Choir;Chess / Pax,Chess": MEMBERS,
    "Name,Club 1,Club 2 / Ila,Choir, / Oren,Choir,Chess / Pax,Chess,": MEMBERS,
    'Meeting,Attendees / Choir,"Ila, Oren" / Chess,"Oren, Pax"': MEMBERS,
    "Authors,Title,Year,Keywords / Ila and Oren,Choir,2020,a;b / Oren and Pax,Chess,2021,b;c": MEMBERS,
    "Title,Author 1,Author 2,Author 3 / Choir,Ila,Oren, / Chess,Oren,Pax,Runa": MEMBERS + " Runa-Chess",
    "student,course,attended / Ila,Choir,1 / Ila,Chess,0 / Oren,Choir,1 / Oren,Chess,1 / Pax,Choir,0"
    " / Pax,Chess,1": MEMBERS,
    'Title,Authors / Fog,"Voss, I.; Thal, O." / Sun,"Thal, O."': "Fog-Voss,_I. Fog-Thal,_O. Sun-Thal,_O.",
    "userId,movieId,rating / 1,1,0 / 2,1,4 / 2,2,3 / 3,3,1": (
        "user_1-movie_1 user_2-movie_1 user_2-movie_2 user_3-movie_3"
    ),
    "member_id,gala_id / 1,1 / 2,1 / 2,2": "member_1-gala_1 member_2-gala_1 member_2-gala_2",
    "person,E1,E2,E3 / 1,1,0,0 / 2,1,1,0 / 3,0,1,1 / 4,0,0,1": "1-E1 2-E1 2-E2 3-E2 3-E3 4-E3",
    ",1,2 / 1,1,0 / 2,1,1 / 3,0,1": "row_1-column_1 row_2-column_1 row_2-column_2 row_3-column_2",
    ",Choir,Chess,Golf / Ila,1,0,0 / Oren,1,1,0 / Pax,0,1,1": MEMBERS + " Pax-Golf",
}
NOBODY = {
    "from,to / Ila,Oren / Oren,Pax / Pax,Runa / Sef,NA / Ila,NA": CHAIN,
    "from,to / Ila,Oren / Oren,Pax / Pax,Runa / Ila,NULL / Runa,NULL": CHAIN,
    "from,to / Ila,Oren / Oren,Pax / Pax,Runa / Ila,N/A": CHAIN,
    "from,to / #REF!,Ila / Ila,Oren / Oren,Pax / Pax,Runa / #N/A,#N/A / Runa,\\N": CHAIN,
    "from,to / Ila,Oren / Oren,Pax / Pax,Runa / NA,NA / NA,Ila / Runa,NA": CHAIN,
    "Name,Friend / Ila,Oren / Oren,Pax / Oren,None / Pax,Runa": CHAIN,
    "emp,boss,salary / 1,0,9 / 2,1,5 / 3,1,4 / 4,3,2": "1-2 1-3 3-4",
    "1,2 / 1,3 / 2,3 / 3,4 / NaN,4 / 1,null": NUMBERS,
    '"from","to" / "ZA","NA" / "NA","BW" / "ZA",NA / NA,"BW"': "ZA-NA NA-BW",
    "from,to / ZA,NA / BW,NA / AO,NA": "ZA-NA BW-NA AO-NA",
    "from,to / Ila,NA / NA,null / null,None / Ila,None": "Ila-NA NA-null null-None Ila-None",
    "Name,Friend 1,Friend 2 / Ila,Na,Nan / Na,Ila,Nan / Nan,Na,NA": "Ila-Na Ila-Nan Na-Nan",
    "Country,Neighbours / ZA,NA;BW / BW,ZA;ZW / AO,NA": "ZA-NA ZA-BW BW-ZW AO-NA",
}
CASES = PAIRS | VALUED | NOMINATIONS | LISTS | MATRICES | TWO_KINDS | NOBODY


@pytest.mark.parametrize("text", CASES)
def test_tables_and_their_look_alikes(text):
    reading = read(lines(text))
    assert edges_of(reading.draft) == ties(CASES[text])
    assert text not in TWO_KINDS or "kind" in reading.draft.details.attributes


@pytest.mark.parametrize("text", CASES)
def test_every_offered_way_is_the_one_that_its_options_give(text):
    data = lines(text).encode()
    reading = read(data)
    assert reading.ways[0].sentence or text in NOBODY
    assert edges_of(read_bytes(data, "", reading.ways[0].options).draft) == edges_of(reading.draft)
    for way in reading.ways[1:]:
        assert read_bytes(data, "", way.options).ways[0].title == way.title


ROSTER = "Name," + ",".join(f"How often? - {name}" for name in PEOPLE[:4])
WITH_A_GAP = {
    "id,friend1,friend2 / 1,2,3 / 2,3,@ / 3,4,1 / 4,3,@": NUMBERS,
    ",Ila,Oren,Pax,Runa / Ila,0,1,1,@ / Oren,1,0,1,0 / Pax,1,1,0,1 / Runa,@,0,1,0": STAR,
    f"{ROSTER} / Ila,,2,3,@ / Oren,1,,2,0 / Pax,3,1,,2 / Runa,@,0,1,": STAR,
    f"{ROSTER} / Ila,,Daily,Weekly,@ / Oren,Weekly,,Daily,Never / Pax,Daily,Weekly,,Daily / Runa,@,Never,Weekly,": STAR,
}


@pytest.mark.parametrize("code", [-9, -77, -88, -98, -99, -999, -9999, -99999, 99, 999, 9999, 99999])
def test_a_code_for_a_missing_answer_is_one_in_every_layout(code):
    for text, expected in WITH_A_GAP.items():
        assert edges_of(read(lines(text.replace("@", str(code)))).draft) == ties(expected), text


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("size", [7, 24, 70])
def test_a_random_class_in_every_layout(size, seed):
    chance = random.Random(seed)
    people = [f"{chance.choice(PEOPLE)} {place}x" for place in range(size)] if seed % 2 else list(range(1, size + 1))
    named = {one: chance.sample([other for other in people if other != one], chance.randint(1, 4)) for one in people}
    graph = nx.Graph(named)
    layouts = {
        "survey": ["Name,Age,Pick 1,Pick 2,Pick 3,Pick 4"]
        + [",".join(map(str, [one, chance.randint(5, 7), *named[one], "", "", ""][:6])) for one in people],
        "lists": ["Name,Friends"] + [f"{one},{'|'.join(map(str, named[one]))}" for one in people],
        "adjacency": ["\t".join(map(str, [one, *named[one]])) for one in people],
        "all pairs": [f"{a},{b},{int(b in named[a])}" for a, b in product(people, people)],
        "half the pairs": ["x,y,z"] + [f"{a},{b},{graph.has_edge(a, b) * 3}" for a, b in combinations(people, 2)],
        "times": [f"{900 + 20 * time}\t{a}\t{b}" for time, (a, b) in enumerate(graph.edges)],
    }
    for layout, rows in layouts.items():
        options = {"header": True} if layout == "half the pairs" else {}
        assert edges_of(read("\n".join(rows) + "\n", **options).draft) == pairs(graph.edges), layout


def test_several_values_need_a_choice():
    text = lines("ego,alter,advice,friendship / Ila,Oren,1,0 / Ila,Pax,0,1 / Oren,Pax,1,1")
    with pytest.raises(UnclearColumns, match=r"“advice” or .*“friendship”") as unclear:
        read(text)
    found = [edges_of(read_bytes(text.encode(), "", way.options).draft) for way in unclear.value.ways[:3]]
    assert found == [ties("Ila-Oren Oren-Pax"), ties("Ila-Pax Oren-Pax"), ties("Ila-Oren Ila-Pax Oren-Pax")]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Email,Phone / Ila,i@x.org,1 / Oren,o@x.org,2",
        "Name,E-mail Address / Ila,i@x.org / Oren,o@x.org",
        "First Name,Last Name,Email Address,Company,Connected On / Ila,Voss,,A,1 May / Voss,Thal,,A,1 May / "
        "Pax,Umber,,B,2 May / Runa,Wick,,B,2 May",
    ],
)
def test_a_contact_list_holds_no_ties(text):
    with pytest.raises(netbuild.InputError, match="holds no ties"):
        read(lines(text))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a,b,c / Ila,Oren,Pax / Sef,Tove,", {"shape": "nominations", "header": True}, "Ila-Oren Ila-Pax Sef-Tove"),
        ("a,b,c,d / x,Ila,Oren,Pax", {"columns": ["b", "c", "d"]}, "Ila-Oren Ila-Pax"),
        ("From,To / Ila,Oren+Pax", {"separator": "+"}, "Ila-Oren Ila-Pax"),
        ("Name,Friends / Ila,Oren;Pax / Oren,Pax", {"shape": "edges"}, "Ila-Oren;Pax Oren-Pax"),
        ("From,To,Weight / Ila,Oren,0", {"weight": False}, "Ila-Oren"),
        ("From,To,Day / Ila,Oren,0 / Ila,Pax,3", {"weight": "day"}, "Ila-Pax"),
        ("From,To / Ila,NA / Oren,NA", {"missing": []}, "Ila-NA Oren-NA"),
        ("From,To / Ila,Oren / Oren,x", {"missing": "x"}, "Ila-Oren"),
        (",a,b,c / a,0,1,7 / b,1,0,1 / c,7,1,0", {"missing": [7]}, "a-b b-c"),
        ("1 1 / 2 1", {"shape": "two-kinds"}, "left_1-right_1 left_2-right_1"),
        (
            "1 0 1 1 / 0 1 1 0",
            {"shape": "two-kinds"},
            "row_1-column_1 row_1-column_3 row_1-column_4 row_2-column_2 row_2-column_3",
        ),
        ("Name,Email,Company / Ila,i@x.org,Acme", {"columns": ("Name", "Company")}, "Ila-Acme"),
    ],
)
def test_each_guess_has_an_option(text, options, expected):
    assert edges_of(read(lines(text), **options).draft) == ties(expected)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("coauthor_list.csv", (5, 5)),
        ("attendance_matrix.csv", (5, 5)),
        ("two_mode_same_numbers.csv", (5, 5)),
        ("ucinet_square_two_mode.dl", (2, 1)),
    ],
)
def test_projection_keeps_the_people(name, expected):
    network = netbuild.read(TABLES / name, project=True)
    assert (network.node_count, network.edge_count) == expected
    assert not {"Choir", "Tides", "event 1"} & set(network.labels)


@pytest.mark.parametrize(
    ("flags", "size"),
    [
        ("--weight work", (4, 3)),
        ("--weight work --min-weight 2", (3, 2)),
        ("--no-weight", (5, 5)),
        ("--no-weight --relation how --types phone", (3, 2)),
        ("--no-weight --missing Sef Runa", (3, 3)),
        ("--no-weight --node-table people.csv --where Team=A --where Team=B --label Team", (3, 3)),
        ("--columns From To --more-columns how", (7, 10)),
        ("--no-weight --shape two-kinds --project-onto from", (2, 1)),
    ],
)
def test_flags(flags, size, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = "Ila,Oren,phone,2,0 / Oren,Pax,phone,3,1 / Pax,Runa,mail,1,1 / Ila,Pax,mail,0,1 / Runa,Sef,mail,0,1"
    Path("ties.csv").write_text(lines(f"From,To,how,work,friend / {rows}"))
    Path("people.csv").write_text(lines("Name,Team / Ila,A / Oren,A / Pax,B / Runa,C"))
    assert main(["info", "ties.csv"]) == 2 and "--weight work" in capsys.readouterr().err
    assert main(["info", "ties.csv", "--json", *flags.split()]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["nodes"], printed["edges"]) == size


def test_untitled_pairs_can_be_projected(tmp_path):
    (path := tmp_path / "a.csv").write_text("Source,Target\nIla,Choir\nOren,Choir\n")
    assert netbuild.read(path, project=True).labels == ("Ila", "Oren")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("1 2 / 1 3 / 1 4 / 2 3 / 2 4 / 3 4", "All 4 people are tied"),
        ("From,To / Ila,Oren / Pax, / Runa, / Sef,Sef", "Most rows gave no tie: 3 of 4"),
        ("1 2 / 3 4 / 5 6", "Most people are left out"),
        ("From,To / Ila,Unknown / Oren,Unknown / Pax,Unknown", "“Unknown” has 3 ties"),
        ("From,To / NULL,Ila / Oren,NULL / Pax,NULL", "“NULL” has 3 ties"),
        ("From,To,Flag / Ila,Oren,0 / Oren,Pax,1 / Pax,Runa,0", "Kept 2 rows where “Flag” is 0"),
        ("From,To / Ila,Oren / Oren,NULL", "“NULL” in 1 cell as a name"),
        ("From,To / ZA,NA / BW,NA / AO,NA", None),
        ("From,To / Ila,Oren / Oren,Pax / Pax,Ila", None),
    ],
)
def test_what_smells_wrong_is_a_warning(text, warning):
    network = read(lines(text)).draft.network()
    assert (warning in " ".join(network.warnings)) if warning else not network.warnings
    assert set(network.warnings) <= set(network.notes)


def test_markers_are_counted_either_way():
    assert "“NA” in 5 cells as nobody" in " ".join(netbuild.read(TABLES / "na_as_person.csv").notes)
    assert "“NA” in 3 cells as a name" in " ".join(netbuild.read(TABLES / "country_codes.csv").notes)


def test_the_sentence_is_made_of_the_first_row():
    reading = read((TABLES / "nomination_columns.csv").read_bytes())
    assert reading.ways[0].sentence == "Line 2: Ila names Oren, Pax and Runa."
    assert "Line 2: Ila names" in notes_of(reading)


def test_a_survey_keeps_attributes_and_a_type_for_each_question():
    rows = [
        ("Name", "Age", "Advice 1", "Advice 2", "Friend 1"),
        ("Ila", 9, "Oren", "Pax", "Oren"),
        ("Oren", None, "Ila"),
    ]
    network = read(workbook(Survey=rows), node_table="Team;Person\nA;Pax\nB;Ila\n").draft.network()
    assert network.attributes.to_csv() == ",Age,Team\nIla,9,B\nOren,,\nPax,,A\n"
    assert network.edges.values.tolist() == [
        ["Ila", "Oren", "Advice"],
        ["Ila", "Oren", "Friend"],
        ["Ila", "Pax", "Advice"],
    ]


@pytest.mark.parametrize("bulk_bytes", [0, 2**30])
def test_an_edge_table_keeps_weights_types_and_what_it_says_of_each_end(bulk_bytes, monkeypatch):
    monkeypatch.setattr(delimited, "_BULK_BYTES", bulk_bytes)
    text = (
        "source,source_team,target,target_team,Type,Weight / Ila,A,Oren,B, kin ,2 / "
        "Oren,B,Pax,007,,0.5 / Ila,A,Pax,007,kin,0"
    )
    network = read(lines(text)).draft.network()
    assert network.attributes.to_csv() == ",team\nIla,A\nOren,B\nPax,007\n"
    assert network.edges.to_csv(index=False) == "source,target,weight,type\nIla,Oren,2.0,kin\nOren,Pax,0.5,\n"


@pytest.mark.parametrize(
    ("edges", "table", "expected"),
    [
        ("Ila,Oren", "Name,Title,Age / Oren,Clerk,NA / Ila,Head,50", ",Title,Age\nIla,Head,50\nOren,Clerk,\n"),
        ("Ila,Oren", "Employee,Department / Ila,Lab / Oren,Lab", ",Department\nIla,Lab\nOren,Lab\n"),
        ("Ila,Oren", "Id,Name,Team / 1,Ila,A / 2,Oren,B", ",Id,Team\nIla,1,A\nOren,2,B\n"),
        (
            "1,2",
            "Staff list / emp_no,Name,Team / 1,Ila,A / 2,Oren,B",
            ",emp_no,Name,Team\nIla,1,Ila,A\nOren,2,Oren,B\n",
        ),
        ("1,2", "Id,Department / 1,Lab / 2,Sales", ",Department\n1,Lab\n2,Sales\n"),
        ("0,1", "# index, id, name / 0,1,Ila / 1,2,Oren", ",index,id,name\nIla,0,1,Ila\nOren,1,2,Oren\n"),
        ("1,2", "1 Ila / 2 Oren", ",Column 1,Column 2\nIla,1,Ila\nOren,2,Oren\n"),
    ],
)
def test_node_tables(edges, table, expected):
    assert attributes(read(lines(edges), node_table=lines(table))).to_csv() == expected
