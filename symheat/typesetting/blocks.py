"""What Jinja would pass over in silence in a template that overrides some blocks of another."""

import re

import jinja2
from jinja2 import nodes

from symheat.errors import SymheatError, listing, suggest
from symheat.typesetting.overrides import Override

_DEEPEST = 10


def is_only_blocks(tree: nodes.Template) -> bool:
    """Such a file can only mean to extend the template of its own name."""
    kinds = {type(node) for node in tree.body}
    return nodes.Block in kinds and nodes.Extends not in kinds and not any(map(_writes, tree.body))


def check_blocks(environment: jinja2.Environment, name: str, override: Override) -> None:
    tree, known = _tree(environment, name), set[str]()
    ancestor = tree
    for _ in range(_DEEPEST):
        extends = ancestor.find(nodes.Extends)
        if not extends or not isinstance(extends.template, nodes.Const):
            break
        name = environment.join_path(extends.template.value, name)
        try:
            ancestor = _tree(environment, name)
        except jinja2.TemplateNotFound:
            return  # rendering it will say so, with the line
        known |= {block.name for block in ancestor.find_all(nodes.Block)}
    for node in tree.body if ancestor is not tree else ():
        where = f"line {node.lineno}", str(override.path)
        if isinstance(node, nodes.Block) and node.name not in known:
            remedy = f"{suggest(node.name, known)}The blocks are {listing(sorted(known))}."
            raise SymheatError(f"there is no block '{node.name}' to override", remedy, *where)
        if _writes(node):
            raise SymheatError("text outside a block would be lost", "Put it in one.", *where)


def _tree(environment: jinja2.Environment, name: str) -> nodes.Template:
    assert environment.loader
    source, file, _ = environment.loader.get_source(environment, name)
    return environment.parse(source, name, file)


def _writes(node: nodes.Node) -> bool:
    """Anything but white space and the comments of LaTeX or Typst."""
    return isinstance(node, nodes.Output) and any(
        not isinstance(part, nodes.TemplateData)
        or re.sub(r"(?m)^\s*(%|//).*", "", part.data).strip()
        for part in node.nodes
    )
