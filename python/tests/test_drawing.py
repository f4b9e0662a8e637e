import shlex
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

import ocnet
from ocnet import Net, generate

RED = "#cf222e"
ODD = [
    'a"b',
    "<c>&amp;",
    "d\\",
    "\\N",
    "$x_1^2$%#{}~",
    "\\end{document}",
    "]]>",
    "état_λ",
    "状態",
    "^^5c",
    "--",
    "node",
]


def texts(svg, colour=None):
    elements = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return [element.text for element in elements if colour in (None, element.get("fill"))]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


@pytest.fixture
def odd():
    names = [*ODD, "\x1b[0m\x00\n\u202e\uffff", "", "x" * 50_000]
    rows = [(source, source, -1, target) for source, target in zip(names, names[1:] + names[:1], strict=True)]
    return Net(rows, initial=names[0], accepting=names[::2], counter=len(names) - 1)


def test_the_picture_in_the_docs_is_current(ocn):
    line = next(line for line in Path("docs/drawing.md").read_text().splitlines() if line.endswith("battery.svg"))
    _, *arguments, _, picture = shlex.split(line)
    assert ocn(*arguments) == Path(picture).read_text(), f"run: {line}"


@pytest.mark.parametrize("extension", ["svg", "dot", "tex"])
def test_python_and_the_command_draw_alike(battery, ocn, tmp_path, extension):
    ours, theirs = tmp_path / f"ours.{extension}", tmp_path / f"theirs.{extension}"
    drawing = battery.draw(ours, word="work rest", bound=4)
    ocn("draw", "examples/battery.ocn", "work", "rest", "--bound", 4, "-o", theirs)
    assert drawing == ours.read_text() == theirs.read_text()
    assert (drawing._repr_svg_() is not None) == (extension == "svg")


def test_the_plot_marks_zero_the_bound_and_the_letters(battery):
    assert {"zero", "bound 3", "rest", "dies"} <= set(texts(battery.draw(word="rest rest", bound=3, only="plot")))
    assert "accepts" in texts(battery.draw(word="rest rest", only="plot"))
    assert texts(battery.draw(word="rest rest", bound=3), RED) == ["rest +1"]


@pytest.mark.parametrize(
    ("name", "question", "red"),
    [
        ("battery", "universal", ["work −1"]),
        ("battery", "min-counter", ["work −1"]),
        ("umbrella", "min-counter", ["rain −1", "sun −1"]),
        ("savings", "min-bound", ["small +2"]),
        ("savings", "universal", []),
    ],
)
def test_what_lies_behind_a_verdict_is_red(name, question, red):
    assert sorted(texts(ocnet.load(f"examples/{name}.ocn").draw(question=question), RED)) == red


def test_a_one_letter_net_shows_its_draining_cycle():
    net = Net([(0, "a", 5, 1), (1, "a", -3, 2), (2, "a", 2, 1)], initial=0, accepting="*")
    assert sorted(texts(net.draw(question="min-counter"), RED)) == ["a +2", "a −3"]


def test_every_verdict_can_be_drawn():
    nets = [Net(initial=[], accepting=[]), Net(initial=0, accepting=0, alphabet="a", counter=10**36)]
    effects = [[-(2**63), 2**63 - 1, 0], range(-2, 3)]
    nets += [generate.random("deterministic", seed, states=3, effects=effects[seed % 2]) for seed in range(8)]
    nets += [generate.random(seed=seed, states=3, accepting=0.7, counter=3) for seed in range(8)]
    for net in nets:
        for question in "universal", "min-counter", "min-bound":
            assert texts(net.draw(question=question))[0].startswith(question)


@pytest.mark.parametrize("count", [10**18, 10**40])
def test_a_huge_word_is_sampled(count):
    word = [{"repeat": count, "word": ["rain", "sun", "sun"]}, {"repeat": 9 * count, "word": ["rain"]}]
    drawing = ocnet.load("examples/umbrella.ocn").draw(word=word)
    assert len(drawing) < 300_000 and "rejected" in drawing and "No run gets past" in drawing


def test_runs_that_cannot_be_followed_are_left_out(battery):
    with pytest.warns(ocnet.FormatWarning, match="no plot"):
        assert "zero" not in texts(battery.draw(word="rest", timeout=0))


def test_a_large_net_is_refused_or_left_out():
    net = generate.random("deterministic", states=1000, effects=[1])
    with pytest.raises(ocnet.ArgumentError, match="too large"):
        net.draw()
    with pytest.warns(ocnet.FormatWarning, match="only the plot"):
        assert "accepts" in texts(net.draw(word="abba"))
    assert net._repr_svg_() is None and ocnet.parse(net.draw(format="dot")) == net


@pytest.mark.parametrize(
    "options", [{"bound": 3}, {"word": "work", "question": "universal"}, {"only": "plot"}, {"path": "a.png"}], ids=str
)
def test_senseless_requests_are_refused(battery, options):
    with pytest.raises(ocnet.ArgumentError):
        battery.draw(**options)


def test_names_stay_text_in_svg(odd):
    assert set(ODD) <= set(texts(odd._repr_svg_()))
    assert odd.draw(word=odd.alphabet).replace("\n", "").isprintable()


@needs("dot")
def test_graphviz_shows_every_name(odd):
    done = subprocess.run(
        ["dot", "-Tsvg"], input=odd.draw(word=odd.alphabet, format="dot").encode(), capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert set(ODD) <= set(texts(done.stdout))


@needs("pdflatex")
def test_latex_takes_a_drawing_alone_and_as_input(odd, tmp_path):
    assert odd.draw(tmp_path / "odd.tex", word=odd.alphabet, bound=99).isascii()
    body = r"\documentclass{article}\usepackage{tikz}\begin{document}{\input{odd}}\newpage\input{odd}\end{document}"
    (tmp_path / "paper.tex").write_text(body)
    for name, pages in ("odd", b"(1 page"), ("paper", b" pages"):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True)
        assert done.returncode == 0 and pages in done.stdout, done.stdout[-2000:]
