"""The examples print what they show, and the stubs describe the module."""

import doctest
import re
import sys
from pathlib import Path

import pytest
from support import PROJECT, output

import swapscan

PAGE = (PROJECT / "docs/python.md").read_text()


def test_the_examples_of_the_manual() -> None:
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", PAGE, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert failed == 0 and attempted > 10


def test_the_examples_of_the_docstrings() -> None:
    failed, attempted = doctest.testmod(swapscan)
    assert failed == 0 and attempted == 5


@pytest.mark.parametrize("name", [*swapscan.__all__])
def test_all_that_is_public_is_in_the_manual(name: str) -> None:
    assert getattr(swapscan, name).__doc__
    assert re.search(rf"\b{name}\b", PAGE)


def test_the_stubs_agree_with_the_module() -> None:
    assert Path(swapscan.__file__).with_name("py.typed").exists()
    output(f"'{sys.executable}' -m mypy.stubtest swapscan._native")
