import pytest


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keep every test away from the real progress file."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("KLS_TUI_HOME", str(home))
    return home
