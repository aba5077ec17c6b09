import json
from dataclasses import dataclass

import pytest

from kls_tui.cli import main


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        def refuse(constant):
            raise AssertionError(f"{constant} is not JSON")

        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=refuse)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command in this process, in a scratch folder. Words are split at spaces."""
    monkeypatch.chdir(tmp_path)

    def run(words, *verbatim):
        with pytest.raises(SystemExit) as stop:
            main([*words.split(), *verbatim])
        return Outcome(stop.value.code, *capsys.readouterr())

    return run
