"""`.ci/run` tries the real pins. Here the tool is shown a package that lacks a wheel."""

import zipfile

import pytest

from maintenance.wheels import obstacle


def test_a_platform_without_a_wheel_is_found(tmp_path, monkeypatch):
    pytest.importorskip("uv")
    (tmp_path / "pyproject.toml").write_text(
        '[project]\nname = "book"\nversion = "1"\ndependencies = ["part"]\n'
        "optional-dependencies = { lab = [], dask = [] }\n"
        '[tool.uv]\nno-index = true\nfind-links = ["."]\n'
    )
    (tmp_path / "constraints.txt").write_text("part==1\n")
    for version, platform in [(1, "win_amd64"), (2, "any")]:
        with zipfile.ZipFile(tmp_path / f"part-{version}-py3-none-{platform}.whl", "w") as wheel:
            metadata = f"Metadata-Version: 2.1\nName: part\nVersion: {version}\n"
            wheel.writestr(f"part-{version}.dist-info/METADATA", metadata)
    monkeypatch.setenv("UV_NO_CACHE", "1")
    assert obstacle("Windows x86-64", "3.11", tmp_path) == ""
    assert "part" in obstacle("macOS arm64", "3.11", tmp_path)
