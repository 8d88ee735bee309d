"""The compiled search for the peaks of many weighted sums. `peak_finder` explains the method."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Flags, Floats, Indices, Singles
from fivestep_core.compiling import compiled, compiled_in_place, inlined
from verification.analysis.condensed.arithmetic import aligned_zeros, larger, largest
from verification.analysis.condensed.lanes import (
    WIDTH,
    Lanes,
    add_product,
    as_bits,
    load,
    load_singles,
    store_singles,
    zero_singles,
)
from verification.analysis.condensed.peak_blocks import BLOCK, PANEL, PANELS, STRIDE, Blocks

_ROWS_AT_ONCE = 8  # their sums stay in the processor's registers
_CACHED_WEIGHTS = 2**18  # the rows are searched in groups of so many weights
_ROUND_OFF = 1e-5  # of a variable's size: the bounds allow this much for single precision
_CORNERS_OF_A_PANEL = 0b111


@compiled
def add_blocks(blocks: Blocks, first: int, before: Floats, variables: Floats) -> None:
    """Store `variables`, which have a row for each instant, in the blocks from number `first`.

    `before` is the row before them. The last row is repeated to fill the last block.
    """
    count, width = variables.shape
    sizes, strays = np.empty(width), np.empty(width)
    for start in range(0, count, BLOCK):
        block = first + start // BLOCK
        corners, end = blocks.corners[block], variables[start - 1] if start else before
        for k in range(width):
            corners[k, 0], sizes[k], strays[k] = end[k], 0.0, 0.0
        for offset in range(0, BLOCK, STRIDE):
            origin, end = end, variables[min(start + offset + STRIDE, count) - 1]
            for step in range(STRIDE):
                now, along = variables[min(start + offset + step, count - 1)], (step + 1) / STRIDE
                for k in range(width):
                    size = abs(now[k])
                    stray = abs(now[k] - origin[k] - along * (end[k] - origin[k]))
                    sizes[k] = size if size > sizes[k] else sizes[k]
                    strays[k] = stray if stray > strays[k] else strays[k]
                panel, place = blocks.panels[block, offset // PANEL], offset % PANEL + step
                for k in range(width):
                    panel[k, place] = now[k]
            for k in range(width):
                corners[k, offset // STRIDE + 1] = end[k]
        blocks.strengths[block] = 0.0
        for k in range(width):
            blocks.sizes[block // PANEL, k, block % PANEL] = (1 + _ROUND_OFF) * sizes[k]
            blocks.strays[block // PANEL, k, block % PANEL] = strays[k] + _ROUND_OFF * sizes[k]
            blocks.strengths[block] += sizes[k] * sizes[k]


@compiled_in_place
def _products(rows: Singles, numbers: Indices, count: int, panel: Singles, sums: Singles) -> None:
    """Row i of `sums` = row `numbers[i]` of `rows` times the panel, for the first `count` numbers.

    `sums` needs room for a whole multiple of `_ROWS_AT_ONCE` rows.
    """
    last = count - 1
    for i in range(0, count, _ROWS_AT_ONCE):
        row_a, row_b = rows[numbers[i]], rows[numbers[min(i + 1, last)]]
        row_c, row_d = rows[numbers[min(i + 2, last)]], rows[numbers[min(i + 3, last)]]
        row_e, row_f = rows[numbers[min(i + 4, last)]], rows[numbers[min(i + 5, last)]]
        row_g, row_h = rows[numbers[min(i + 6, last)]], rows[numbers[min(i + 7, last)]]
        a = b = c = d = e = f = g = h = zero_singles()
        for k in range(len(panel)):
            values = load_singles(panel[k])
            a, b = add_product(a, row_a[k], values), add_product(b, row_b[k], values)
            c, d = add_product(c, row_c[k], values), add_product(d, row_d[k], values)
            e, f = add_product(e, row_e[k], values), add_product(f, row_f[k], values)
            g, h = add_product(g, row_g[k], values), add_product(h, row_h[k], values)
        for offset, own in enumerate((a, b, c, d, e, f, g, h)):
            store_singles(sums[i + offset], own)


@inlined
def _sizes(values: Singles, is_signed: bool) -> tuple[Lanes, Lanes]:
    """The two halves of a panel's values, without their signs unless those count."""
    early, late = load(values, 0), load(values, WIDTH)
    return (early, late) if is_signed else (abs(early), abs(late))


@inlined
def _above(early: Lanes, late: Lanes, level: float) -> int:
    """A bit for each of a panel's values: whether it is above the level."""
    return as_bits(early > level) | as_bits(late > level) << WIDTH


@compiled
def search(
    blocks: Blocks, count: int, rows: Singles, is_signed: Flags, levels: Floats, marks: Flags
) -> None:
    """Raise each row's level to its peak in the first `count` blocks.

    If `marks` has a place for each instant, the levels stay as they are. Each instant at which a
    row is above its level is then marked.
    """
    width, raises = rows.shape[1], not len(marks)
    group = min(max(_CACHED_WEIGHTS // width, 256), len(rows)) + _ROWS_AT_ONCE
    pages = (count + PANEL - 1) // PANEL
    weights = np.empty((group, width), np.float32)
    tables = aligned_zeros((2 * pages + 1) * group, PANEL, np.float32(0))
    tables = tables.reshape(2 * pages + 1, group, PANEL)
    sizes, strays, sums = tables[:pages], tables[pages:-1], tables[-1]
    every, chosen = np.arange(group), np.empty(group, np.intp)
    wanted, waiting = np.empty((PANELS, group), np.intp), np.zeros(PANELS, np.intp)
    for first in range(0, len(rows), group - _ROWS_AT_ONCE):
        part = slice(first, first + group - _ROWS_AT_ONCE)
        own, signed, level = rows[part], is_signed[part], levels[part]
        for row in range(len(own)):
            for k in range(width):
                weights[row, k] = abs(own[row, k])
        for page in range(pages):
            _products(weights, every, len(own), blocks.sizes[page], sizes[page])
            _products(weights, every, len(own), blocks.strays[page], strays[page])
        for block in blocks.order[:count]:
            page, place, reaching = block // PANEL, block % PANEL, 0
            for row in range(len(own)):
                chosen[reaching] = row
                reaching += sizes[page, row, place] > level[row]
            _products(own, chosen, reaching, blocks.corners[block], sums)
            waiting[:] = 0
            for i in range(reaching):
                row = chosen[i]
                early, late = _sizes(sums[i], signed[row])
                if not _above(early, late, level[row] - strays[page, row, place]):
                    continue
                if raises:
                    level[row] = max(level[row], largest(larger(early, late)))
                near = _above(early, late, level[row] - strays[page, row, place])
                for panel in range(PANELS):
                    wanted[panel, waiting[panel]] = row
                    waiting[panel] += (near >> 2 * panel & _CORNERS_OF_A_PANEL) != 0
            for panel in range(PANELS):
                _products(own, wanted[panel], waiting[panel], blocks.panels[block, panel], sums)
                above = 0
                for i in range(waiting[panel]):
                    row = wanted[panel, i]
                    early, late = _sizes(sums[i], signed[row])
                    if not raises:
                        above |= _above(early, late, level[row])
                    elif _above(early, late, level[row]):
                        level[row] = largest(larger(early, late))
                for step in range(PANEL if above else 0):
                    marks[block * BLOCK + panel * PANEL + step] |= above >> step & 1 != 0
