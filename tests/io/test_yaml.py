import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mesomer.core.errors import InputError
from mesomer.io.yaml import parse_yaml, read_yaml


def test_scalars_mean_what_a_chemist_means():
    text = "a: [NO, on, 1e-8, 1.0D-3, 6-31g*, 010, '12', TRUE, ~, 1:30]"
    assert parse_yaml(text, "s").data == {"a": ["NO", "on", 1e-8, 1e-3, "6-31g*", 10, "12", True, None, "1:30"]}


def test_tabs_crlf_and_utf16(write):
    document = read_yaml(write("s.yaml", "a:\r\n\tb:\t1\r\n\r\n\tc: é\r\n".encode("utf-16")))
    assert document.data == {"a": {"b": 1, "c": "é"}}
    assert document.place(["a", "C"]).endswith("line 4")


def test_merged_keys_yield_to_own_ones():
    assert parse_yaml("a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}", "s").data["b"] == {"x": 1, "y": 3}


BOMB = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\na: 2", "line 2: the key .a. stands twice"),
        ("[" * 10**5, "nest"),
        (BOMB, "limit"),
        ("&a [*a]", "limit"),
        ("a: [1", "not valid YAML"),
    ],
    ids=["repeat", "depth", "aliases", "cycle", "syntax"],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse_yaml(text, "s")


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*"[]{}:,-&*!?|>'\"\n\t a1", ": ", "<<", "1e999", "---"]) | st.text(max_size=2)))
def test_any_text_is_read_or_refused(words):
    try:
        assert parse_yaml("".join(words), "fuzz").name == "fuzz"
    except InputError as error:
        assert str(error).startswith("fuzz")


@pytest.mark.parametrize(("title", "encoding"), [("Резонанс", "cp1251"), ("共振", "gbk"), ("Ångström", "cp1252")])
def test_a_guess_at_the_code_page_of_a_title_is_said(title, encoding, command, write, monkeypatch):
    monkeypatch.setattr("mesomer.runner.launcher.launch", lambda *_: 0)
    text = f"title: {title}\ncalculations: {{c: {{molecule: {{atoms: C 0 0 0; O 0 0 1.2}}, method: qeq}}}}"
    assert "save it as UTF-8" in command("run", write("s.yaml", text.encode(encoding)))[2]
    assert command("run", write("s.yaml", text))[2] == ""
