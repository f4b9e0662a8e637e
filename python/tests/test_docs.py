import doctest
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

import ocnet


def test_the_tutorial_runs_from_top_to_bottom(monkeypatch, tmp_path):
    # The kernel is the `python` that comes first on the path, and it talks over files, not ports.
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    notebook = nbformat.read("docs/tutorial.ipynb", as_version=4)
    nbformat.validate(notebook)
    client = NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}})
    client.km = client.create_kernel_manager()
    client.km.transport, client.km.ip = "ipc", str(tmp_path / "kernel")
    client.execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("image/svg+xml" in output.get("data", ()) for output in outputs) >= 3
    assert not [output for output in outputs if output.get("name") == "stderr"]


def test_the_examples_in_the_manual_are_true():
    # A fence ends the expected output of an example.
    text = Path("docs/python.md").read_text().replace("```\n", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", "docs/python.md", 0)
    for failed, attempted in doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples), doctest.testmod(ocnet):
        assert attempted and not failed
