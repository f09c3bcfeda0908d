"""YAML in which every value stays text, so that `no` and `2019` are names and nothing is lost in silence."""

from pathlib import Path
from typing import Any

import yaml

from chinookflow.errors import InputError
from chinookflow.files import require_file, text_encoding

MOST_BYTES = 5 * 10**6
MOST_VALUES = 500_000  # counting each use of an anchor
MERGE, NULL = "tag:yaml.org,2002:merge", "tag:yaml.org,2002:null"


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers = {
        first: [resolver for resolver in resolvers if resolver[0] in (MERGE, NULL)]
        for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }


def read_yaml(path: Path) -> Any:
    encoding = text_encoding(require_file(path, MOST_BYTES))
    try:
        loader = _Loader(path.read_text(encoding=encoding))
        root = loader.get_single_node()
        if root is None:
            return None
        _check(root, path)
        return loader.construct_document(root)
    except UnicodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it again with the encoding UTF-8.") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(
            f"{path}{line}: {error.problem}. Indent with spaces, and put 'single quotes' round any text that "
            "holds a colon, a bracket or a backslash."
        ) from None
    except (yaml.YAMLError, RecursionError, ValueError):
        raise InputError(f"{path} cannot be read as YAML. Check that it is the right file.") from None


def _check(root: yaml.Node, path: Path) -> None:
    waiting = [root]
    for _ in range(MOST_VALUES):
        if not waiting:
            return
        node = waiting.pop()
        if isinstance(node, yaml.SequenceNode):
            waiting += node.value
        elif isinstance(node, yaml.MappingNode):
            lines: dict[str, int] = {}
            for key, value in node.value:
                if isinstance(key, yaml.ScalarNode) and key.value in lines:
                    raise InputError(
                        f"{path}, lines {lines[key.value]} and {key.start_mark.line + 1}: '{key.value}' is given "
                        "twice. Remove or rename one."
                    )
                lines[str(key.value)] = key.start_mark.line + 1
                waiting.append(value)
        if len(waiting) > MOST_VALUES:
            break
    raise InputError(f"{path} holds more than the limit of {MOST_VALUES:,} values. Check its anchors (& and *).")
