"""Compiles the LaTeX that `treize render` writes, and reads the text back from the PDF.

Usage: papers.py PATH-OF-TREIZE OUTPUT-FOLDER
"""

import subprocess
import sys
from pathlib import Path

AWKWARD = "tests/files/awkward.elf"
NAMES = ["</b>", "\\ $x", "# a_b^c~", "&amp;", "\\end", "#1,=", "\\\\", "U+4E2D"]


def run(*command: str | Path) -> str:
    result = subprocess.run(
        command,
        stdout=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        timeout=300,
        check=False,
    )
    assert result.returncode == 0, f"{command} failed:\n{result.stdout[-2000:]}"
    return result.stdout


def check(treize: str, source: Path, arguments: list[str], expected: list[str]) -> None:
    run(treize, "render", *arguments, "-o", source)
    folder = f"-output-directory={source.parent}"
    run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", folder, source)
    log = source.with_suffix(".log").read_text(encoding="utf-8", errors="replace")
    for complaint in ["Overfull", "Missing character"]:
        assert complaint not in log, f"{source}: the log says {complaint}"
    text = run("pdftotext", "-raw", source.with_suffix(".pdf"), "-")
    for piece in expected:
        assert piece in text, f"{source}: the PDF lacks {piece}"
    print(f"{source.name}: compiled")


def main(treize: str, folder: Path) -> None:
    check(treize, folder / "report.tex", ["--rules", "report"], ["id/t_cst"])
    goal = ["docs/lambda.elf", "--goal", "of (app (lam [x] x) it) A"]
    check(treize, folder / "derivation.tex", goal, ["of/app", "of/lam", "of it unit"])
    check(treize, folder / "awkward.tex", [AWKWARD], NAMES)
    goal = [AWKWARD, "--goal", "</b> λ→é X"]
    check(treize, folder / "awkward-derivation.tex", goal, NAMES)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
