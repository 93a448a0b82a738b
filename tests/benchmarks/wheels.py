"""Whether pip finds a wheel of every dependency, on each system that Excel runs on and for each Python.

    python -m tests.benchmarks.wheels [3.13 ...]

It downloads the wheels from pip's configured index, and exits with 1 if pip would have to build anything.
"""

import re
import subprocess
import sys
import tomllib
import zipfile
from email.parser import BytesHeaderParser
from functools import cache
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name, parse_wheel_filename

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
_PIP = [sys.executable, "-m", "pip"]
_WINDOWS = {"os_name": "nt", "sys_platform": "win32", "platform_system": "Windows"}
_MAC = {"os_name": "posix", "sys_platform": "darwin", "platform_system": "Darwin"}
PLATFORMS = {
    "win_amd64": _WINDOWS | {"platform_machine": "AMD64"},
    "win_arm64": _WINDOWS | {"platform_machine": "ARM64"},
    "macosx_13_0_x86_64": _MAC | {"platform_machine": "x86_64"},
    "macosx_13_0_arm64": _MAC | {"platform_machine": "arm64"},
}


def dependencies():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))["project"]
    return project["dependencies"]


def wanted_on(platform, python, requirements):
    """Those that apply there, without their markers: pip would evaluate them for this machine."""
    target = PLATFORMS[platform] | {
        "python_version": python,
        "python_full_version": f"{python}.0",
        "extra": "",
    }
    parsed = map(Requirement, requirements)
    return {f"{r.name}{r.specifier}" for r in parsed if r.marker is None or r.marker.evaluate(target)}


def requirements_of(wheel):
    with zipfile.ZipFile(wheel) as archive:
        name = next(name for name in archive.namelist() if name.endswith(".dist-info/METADATA"))
        return BytesHeaderParser().parsebytes(archive.read(name)).get_all("Requires-Dist", [])


@cache
def source_releases(name, python):
    command = [*_PIP, "index", "versions", "--no-binary=:all:", "--python-version", python, name]
    listed = re.search(
        "Available versions: (.*)", subprocess.run(command, capture_output=True, text=True).stdout
    )
    return listed[1].split(", ") if listed else []


def built_from_source(wheels, requirements, python):
    """Left to itself, pip prefers a newer release with no wheel to an older one that has one."""
    for name, version, _, tags in (parse_wheel_filename(wheel.name) for wheel in wheels):
        if all(tag.platform != "any" for tag in tags):
            bounds = [
                r.specifier for r in map(Requirement, requirements) if canonicalize_name(r.name) == name
            ]
            newer = SpecifierSet(",".join([f">{version}", *map(str, bounds)]))
            if release := next(iter(newer.filter(source_releases(name, python))), None):
                yield f"{name} {release}"


def download(platform, python):
    """Each wheel's version, and what pip would build. It also asks for what the wheels need there."""
    wanted = wanted_on(platform, python, dependencies())
    while True:
        with TemporaryDirectory() as folder:
            target = ["--only-binary=:all:", "--platform", platform, "--python-version", python]
            pip = [*_PIP, "download", "--quiet", "--dest", folder]
            subprocess.run([*pip, *target, *sorted(wanted)], check=True, capture_output=True, text=True)
            wheels = list(Path(folder).glob("*.whl"))
            needed = [line for wheel in wheels for line in requirements_of(wheel)]
        marked = [line for line in needed if ";" in line]
        if (further := wanted_on(platform, python, marked)) <= wanted:
            built = list(built_from_source(wheels, wanted | wanted_on(platform, python, needed), python))
            return dict(wheel.name.split("-")[:2] for wheel in wheels), built
        wanted |= further


def main(pythons):
    missing = 0
    for python, platform in product(pythons, PLATFORMS):
        try:
            found, built = download(platform, python)
            compiled = ", ".join(f"{name} {found.get(name, 'left out')}" for name in ("numba", "highspy"))
            outcome = f"{len(found)} wheels, {compiled}" + "".join(f", BUILDS {name}" for name in built)
            missing += bool(built)
        except subprocess.CalledProcessError as error:
            missing += 1
            outcome = "MISSING " + [line for line in error.stderr.splitlines() if "ERROR" in line][-1]
        print(f"{python} {platform:<19} {outcome}", flush=True)
    return bool(missing)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or PYTHONS))
