"""The paper's three tables, and its picture of the partition."""

from paper.tools import Canvas, Fields, probe, table

TABLES = {"s": "M", "t": "T", "n": "K"}
PARTITION_SIZE = 2000


def as_printed(value: float, printed: str) -> str:
    """The value with the digits of "0.059" or "6e-8"."""
    if "e" in printed:
        return f"{value:.0e}".replace("e-0", "e-")
    return f"{value:.{len(printed.partition('.')[2])}f}"


def tables() -> Fields:
    lines = probe("tables")
    fields = {}
    for name, letter in TABLES.items():
        own = [line[1:] for line in lines if line[0] == name]
        rows = []
        for order in dict.fromkeys(line[0] for line in own):
            cells = [line[2:] for line in own if line[0] == order]
            label = "" if name == "n" else f"ν = {order}, "
            rows.append([f"{label}paper", *(printed for printed, _ in cells)])
            rows.append([f"{label}ours", *(f"{float(ours):#.5g}" for _, ours in cells)])
        fields[f"table_{name}"] = table([letter, *dict.fromkeys(line[1] for line in own)], rows)
    matching = sum(as_printed(float(ours), printed) == printed for *_, printed, ours in lines)
    return fields | {"matching": str(matching), "published": str(len(lines))}


def partition(canvas: Canvas) -> Fields:
    (_, product), *rectangles = probe("partition", PARTITION_SIZE)
    blocks = {
        kind: "\n".join(" ".join(edges) for name, *edges in rectangles if name == kind)
        for kind in ("expanded", "direct")
    }
    canvas.draw("partition", "partition", blocks, 900, N=PARTITION_SIZE, product=float(product))
    return {}
