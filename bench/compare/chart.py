"""Draws the ratios as an SVG bar chart on a logarithmic axis."""
import math
from pathlib import Path

LEFT, WIDTH, LINE = 330, 420, 18


def draw(path: Path, bars: list[tuple[str, str, float]]) -> None:
    """Each bar is a row's name, its fastest peer, and the ratio."""
    logs = [math.log10(ratio) for _, _, ratio in bars]
    low, high = min(-0.5, min(logs) - 0.1), max(1, max(logs)) + 0.3
    bottom = 40 + LINE * len(bars)

    def x(log: float) -> float:
        return round(LEFT + WIDTH * (log - low) / (high - low), 1)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH}" height="{bottom + 24}" '
             'font-family="sans-serif" font-size="12">', '<rect width="100%" height="100%" fill="white"/>',
             '<text x="8" y="20" font-size="14">The fastest peer\'s time over ours: above 1, Abaffian is faster</text>']
    for power in range(math.ceil(low), math.floor(high) + 1):
        parts.append(f'<path d="M{x(power)} 32V{bottom}" stroke="{"#ccc" if power else "black"}"/>'
                     f'<text x="{x(power)}" y="{bottom + 15}" text-anchor="middle">{10.0**power:g}</text>')
    for i, ((name, peer, ratio), log) in enumerate(zip(bars, logs)):
        top, start, end = 38 + LINE * i, x(min(log, 0)), x(max(log, 0))
        parts.append(f'<text x="8" y="{top + 11}">{name}</text><text x="205" y="{top + 11}" fill="#666">{peer}</text>'
                     f'<rect x="{start}" y="{top}" width="{end - start:.1f}" height="13" fill="{"#2b6cb0" if log >= 0 else "#c53030"}"/>'
                     f'<text x="{end + 4}" y="{top + 11}">{ratio:.3g}</text>')
    path.write_text("\n".join([*parts, "</svg>\n"]))
