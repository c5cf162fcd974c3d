"""Sees a program as a screen reader does. PROGRAM prints its texts, one a line; PROGRAM TEXT presses that item."""

import sys

import gi

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi  # noqa: E402

# A table of ten thousand rows has a child for every cell.
MOST_CHILDREN = 80


def children(node):
    found = (node.get_child_at_index(i) for i in range(min(node.get_child_count(), MOST_CHILDREN)))
    return [child for child in found if child is not None]


def nodes(node):
    yield node
    for child in children(node):
        yield from nodes(child)


def text_of(node):
    has_text = "Text" in node.get_interfaces()
    return has_text and Atspi.Text.get_text(node, 0, Atspi.Text.get_character_count(node)) or node.get_name()


def press(node):
    while "Action" not in node.get_interfaces() or node.get_role() == Atspi.Role.LABEL:
        node = node.get_parent()
    node.do_action(0)


program = next(each for each in children(Atspi.get_desktop(0)) if sys.argv[1] in each.get_name().lower())
if len(sys.argv) == 2:
    print("\n".join(filter(None, map(text_of, nodes(program)))))
else:
    press([node for node in nodes(program) if text_of(node) == sys.argv[2]][-1])
