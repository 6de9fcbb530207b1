"""Holds the JSON Schema, the daemon and the examples in the manual to one another."""

import copy
import json
import random
import re

import jsonschema
import pytest

from harness import SOURCE, tables

SCHEMA = json.loads((SOURCE / "protocol/lcdmux.schema.json").read_text())
PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]
REFERENCE = [SOURCE / f"docs/{name}.md" for name in ("protocol", "widgets", "menus", "limits")]
# What the schema's description says that only the daemon can check.
BEYOND_A_SCHEMA = (r"(row|col|width|height|value) \S+ is outside|do not fit|no glyph or icon|two \w+ have|"
                   "is not above|is below|rows high|IPv4|one character")


def validator(part):
    return jsonschema.Draft202012Validator({**SCHEMA, "$ref": f"#/$defs/{part}"})


def examples(page):
    """The values in a page's JSON blocks, which may be on one line each or not."""
    for block in re.findall(r"```json\n(.*?)```", page.read_text(), re.DOTALL):
        while block := block.strip():
            value, end = json.JSONDecoder().raw_decode(block)
            block = block[end:]
            yield value


def members_of(value):
    """Every (container, key) in a value."""
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from members_of(value[key])


def test_the_schema_is_one():
    jsonschema.Draft202012Validator.check_schema(SCHEMA)


@pytest.mark.parametrize("page", [page for page in PAGES if list(examples(page))], ids=lambda page: page.name)
def test_the_manuals_examples_work(client, page):
    for example in examples(page):
        if "cmd" in example:
            validator("commands").validate(example)
            validator("replies").validate(client.do(**example))
        else:
            validator("events" if "event" in example else "replies").validate(example)
    for event in client.heard():
        validator("events").validate(event)


@pytest.mark.once
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http[s:])([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings], (path, anchor)


def test_the_manuals_dialogues_are_true(client):
    dialogue = re.findall(r"^> (\{.*)\n< (.*)", (SOURCE / "docs/protocol.md").read_text(), re.MULTILINE)
    assert dialogue
    for request, reply in dialogue:
        assert client.raw(request.encode()) == json.loads(reply)


def test_the_manual_names_every_member_and_value_and_limit(client):
    manual = "\n".join(page.read_text() for page in REFERENCE)
    quoted = set(re.findall(r"\w+", " ".join(re.findall("`([^`\n]+)`", manual))))
    words = {word for container, key in members_of(SCHEMA) if key in ("properties", "enum") for word in container[key]}
    assert {word for word in words if isinstance(word, str)} - quoted == set()
    table = re.findall(r"^\| `(\w+)` \| ([\d,]+) \|", manual, re.MULTILINE)
    assert {name: int(value.replace(",", "")) for name, value in table} == client.do("info")["limits"]
    icons = re.findall(r"`(\w+)`", re.search("Built-in icons: (.*?)\n\n", manual, re.DOTALL)[1])
    assert icons == tables()["icons"]
    pictures = set()
    for icon in icons:
        client.do("screen", name="icon", widgets=[{"type": "icon", "name": icon}])
        pictures.add(tuple(client.do("snapshot", dots=True)["dots"][0][0]))
    assert len(pictures) == len(icons) and {"sun", "wifi", "disk", "cpu"} <= set(icons)


@pytest.mark.parametrize("family, tag, wrap", [
    ("commands", "cmd", lambda request: request),
    ("widget", "type", lambda widget: dict(cmd="screen", name="s", widgets=[widget])),
    ("item", "type", lambda item: dict(cmd="menu", items=[item])),
])
def test_both_know_the_same_members(client, family, tag, wrap):
    kinds = SCHEMA["$defs"][family]["$defs"]
    everything = {name for container, key in members_of(SCHEMA) if key == "properties" for name in container[key]}
    for kind, rules in kinds.items():
        known = {name for name in everything - {tag}
                 if (client.fault(**wrap({tag: kind, name: None})) or [""])[0] != "unknown_member"}
        assert known == set(rules["properties"]) - {tag}, kind


@pytest.mark.once
def test_both_judge_spoilt_requests_alike(client):
    rng, requests = random.Random(1), validator("commands")
    seeds = [example for page in REFERENCE for example in examples(page)
             if example.get("cmd") not in (None, "set", "remove")]
    oddities = [-1, 0, 1, 2, 0.5, 32, 1e6, True, "", "x", "up", "info", "..#..", [], [1], ["x"], {}, {"x": 1}]
    verdicts = set()
    for _ in range(1500):
        request = copy.deepcopy(rng.choice(seeds))
        container, key = rng.choice(list(members_of(request)))
        if rng.random() < 0.2:
            del container[key]
        else:
            container[key] = rng.choice(oddities)
        reply = client.raw(json.dumps(request).encode())
        verdicts.add(reply["ok"])
        if reply["ok"] or not re.search(BEYOND_A_SCHEMA, reply["error"]["message"]):
            assert reply["ok"] == requests.is_valid(request), (request, reply)
    assert verdicts == {True, False}
