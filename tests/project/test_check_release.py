"""scripts/check-release, on a small repository of its own."""

import os
from pathlib import Path
import shutil
import subprocess

import pytest

SCRIPT = "scripts/check-release"
MANIFEST = "custom_components/ltc32xx/manifest.json"
PLACEHOLDER = "owner".upper()
# Keeps out the user's git settings, and a hook's GIT_DIR.
ENVIRONMENT = {"PATH": os.environ["PATH"]}


def run(folder, *command):
    return subprocess.run(
        command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True
    )


def commit(folder, path, text):
    (folder / path).parent.mkdir(parents=True, exist_ok=True)
    (folder / path).write_text(text)
    run(folder, "git", "add", ".").check_returncode()
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.com")
    run(folder, "git", *author, "commit", "-m", "Test").check_returncode()


@pytest.fixture
def repository(tmp_path):
    run(tmp_path, "git", "init").check_returncode()
    (tmp_path / "scripts").mkdir()
    shutil.copy(Path(__file__).parents[2] / SCRIPT, tmp_path / SCRIPT)
    commit(tmp_path, MANIFEST, '{"version": "1.2.3", "codeowners": ["@example"]}')
    return tmp_path


@pytest.mark.parametrize(
    ("given", "tag"), [("", "v1.2.3"), ("v1.2.3", "v1.2.3"), ("1.2.3", "1.2.3")]
)
def test_a_finished_tree_gets_its_tag(repository, given, tag):
    commit(repository, "README.md", f"See CODE{PLACEHOLDER}S.")
    result = run(repository, SCRIPT, given)
    assert (result.returncode, result.stdout) == (0, f"{tag}\n")


def test_another_version_is_refused(repository):
    result = run(repository, SCRIPT, "v1.2.4")
    assert (result.returncode, result.stdout) == (1, "")
    assert "the manifest's version is 1.2.3" in result.stderr


@pytest.mark.parametrize(
    ("path", "text"),
    [
        (MANIFEST, f'{{"version": "1.2.3", "codeowners": ["@{PLACEHOLDER}"]}}'),
        ("docs/blueprints.md", f"blueprint_url=github.com%2F{PLACEHOLDER}%2Fltc32xx"),
        ("esphome/bridge.yaml", f"source: github://{PLACEHOLDER}/ltc32xx"),
        (".github/FUNDING.yml", f"github: {PLACEHOLDER}"),
    ],
)
def test_the_placeholder_is_refused_until_its_removal_is_committed(
    repository, path, text
):
    commit(repository, path, text)
    mended = text.replace(PLACEHOLDER, "example")
    (repository / path).write_text(mended)
    result = run(repository, SCRIPT)
    assert (result.returncode, result.stdout) == (1, "")
    assert f"{path}:1:" in result.stderr

    commit(repository, path, mended)
    assert run(repository, SCRIPT).returncode == 0
