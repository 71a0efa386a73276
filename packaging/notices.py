"""The licence texts and notices of everything that the bundle contains."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.I)
_TEXTS = Path(__file__).with_name("licences")
_PREFACE = """\
Bond Studio contains the software below. The licence texts are in the folder "licences" beside
the bundled libraries (_internal/licences; on macOS, Contents/Resources/licences).

Qt, PySide6 and Shiboken6 are used, unchanged, under the GNU Lesser General Public License
version 3 (LGPL-3.0.txt, which builds on GPL-3.0.txt). They are separate shared libraries in the
folders PySide6 and shiboken6, and you may replace them with your own builds. Their source is at
https://download.qt.io/official_releases/, and the notices of the components inside Qt are at
https://doc.qt.io/qt-6/licenses-used-in-qt.html. On Linux, Qt comes with ICU (Unicode licence).

The formulas use the font STIX Two Math (SIL Open Font License 1.1); ziafont includes DejaVu Sans
(Bitstream Vera licence). Their texts are there too.
The program is started by PyInstaller's bootloader (GPL with an exception for bundled programs).

"""


def _from_packages(sources: set[Path]) -> Iterator[tuple[str, str, list[Path]]]:
    for package in metadata.distributions():
        files = {Path(str(file.locate())).resolve(): file for file in package.files or ()}
        name, about = package.name, package.metadata.json
        if name != "bondstudio" and sources & files.keys():
            terms = str(about.get("license_expression") or about.get("license") or "see its text")
            texts = [
                p
                for p, file in files.items()
                if ".dist-info" in str(file) and _LICENCE_FILE.search(str(file))
            ]
            yield name, f"{package.version}: {terms.splitlines()[0][:90]}", texts


def _from_debian(sources: set[Path]) -> Iterator[tuple[str, str, list[Path]]]:
    for source in sources if shutil.which("dpkg") else ():
        if re.match(r"(/usr)?/lib/[^/]+-linux-gnu/[^/]+$", source.as_posix()):
            found = subprocess.run(
                ["dpkg", "-S", f"*/{source.name}"], capture_output=True, text=True
            )
            name = found.stdout.partition(":")[0]
            yield (
                name,
                f"({source.name}): see its text",
                [Path("/usr/share/doc", name, "copyright")],
            )


def collect(entries: Iterable[tuple[str, str, str]], work: Path) -> list[tuple[str, str, str]]:
    """PyInstaller's entries for the texts that go with these modules and libraries."""
    sources = {Path(source).resolve() for _, source, _ in entries if source}
    python = [
        Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)
    ]
    parts = [*_from_packages(sources), *_from_debian(sources)]
    parts.append(("Python", f"{sys.version.split()[0]}: PSF-2.0", python))
    listing = work / "NOTICES.txt"
    lines = sorted({f"{name} {about}\n" for name, about, _ in parts}, key=str.lower)
    listing.write_text(_PREFACE + "".join(lines), encoding="utf-8")
    found = [(f"licences/{path.name}", path) for path in (listing, *_TEXTS.iterdir())]
    for name, _, texts in parts:
        found += [
            (f"licences/{name}/{n}-{path.name}", path)
            for n, path in enumerate(texts, 1)
            if path.is_file()
        ]
    return [(target, str(source), "DATA") for target, source in dict(found).items()]
