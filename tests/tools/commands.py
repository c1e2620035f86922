"""Runs the programs under test."""

import subprocess


def sh(command: str) -> str:
    return subprocess.check_output(["bash", "-o", "pipefail", "-ec", command], text=True)


def rows(command: str) -> list[list[str]]:
    return [line.split("\t") for line in sh(command).splitlines()]
