#!/usr/bin/env python3
"""Runs the explorer in tmux and writes its screen to assets/screenshot.svg."""
import html
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COLUMNS, ROWS = 100, 30
CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 18, 10
BACKGROUND, FOREGROUND = "#1c1f26", "#dcdfe4"
PALETTE = {1: "#f07178", 5: "#e5a0ff", 6: "#6cd3e0"}


def capture(state: str) -> str:
    def tmux(*arguments: str) -> str:
        command = ["tmux", "-u", "-f", os.devnull, "-S", f"{state}/socket", *arguments]
        return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout

    def await_text(text: str) -> None:
        for _ in range(100):
            if text in tmux("capture-pane", "-p"):
                return
            time.sleep(0.1)
        raise SystemExit(f"the explorer never showed {text!r}")

    explorer = ["env", "-u", "NO_COLOR", f"XDG_STATE_HOME={state}", str(ROOT / "target/release/nerode")]
    tmux("new-session", "-d", "-x", str(COLUMNS), "-y", str(ROWS), *explorer)
    try:
        await_text("Welcome")
        tmux("send-keys", "example chessboard", "Enter")
        await_text("step 1/")
        tmux("send-keys", "i", "Chess == Board", "Enter")
        await_text("true")
        tmux("send-keys", "BTab", "NPage", "NPage", "Right", "Right")
        await_text("step 20/")
        return tmux("capture-pane", "-p", "-e")
    finally:
        tmux("kill-server")


def restyled(style: dict[str, str], codes: str) -> dict[str, str]:
    numbers = iter(int(code or 0) for code in codes.split(";"))
    for number in numbers:
        if number == 38:
            next(numbers)
            number = 30 + next(numbers)
        if number == 0:
            style = {}
        elif 30 <= number <= 39:
            style = {**style, "fill": PALETTE.get(number - 30, FOREGROUND)}
        else:
            style = {**style, **{1: {"font-weight": "bold"}, 2: {"opacity": ".55"}, 7: {"reversed": ""}}.get(number, {})}
    return style


def svg(screen: str) -> str:
    width, height = COLUMNS * CELL_WIDTH + 2 * MARGIN, ROWS * CELL_HEIGHT + 2 * MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14.95" fill="{FOREGROUND}">',
        f'<rect width="{width}" height="{height}" rx="6" fill="{BACKGROUND}"/>',
    ]
    style: dict[str, str] = {}
    for row, line in enumerate(screen.splitlines()):
        x, y = MARGIN, MARGIN + row * CELL_HEIGHT
        for at, piece in enumerate(re.split(r"\x1b\[([0-9;]*)m", line)):
            if at % 2:
                style = restyled(style, piece)
                continue
            shown = dict(style)
            if shown.pop("reversed", None) is not None:
                parts.append(f'<rect x="{x}" y="{y}" width="{len(piece) * CELL_WIDTH}" height="{CELL_HEIGHT}"/>')
                shown["fill"] = BACKGROUND
            attributes = "".join(f' {name}="{value}"' for name, value in shown.items())
            for word in re.finditer(r"\S+", piece):
                place = f'x="{x + word.start() * CELL_WIDTH}" y="{y + 14}" textLength="{len(word[0]) * CELL_WIDTH}"'
                parts.append(f"<text {place}{attributes}>{html.escape(word[0])}</text>")
            x += len(piece) * CELL_WIDTH
    return "\n".join(parts) + "\n</svg>\n"


def main() -> None:
    subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as state:
        (ROOT / "assets/screenshot.svg").write_text(svg(capture(state)), encoding="utf-8")


main()
