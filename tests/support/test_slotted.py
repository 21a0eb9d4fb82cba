import pytest

from gf2regulus.support.slotted import slotted


@slotted
class Node:
    at: int


@slotted
class Name(Node):
    name: str
    quoted: bool = False


def test_fields_are_inherited_and_have_defaults():
    assert repr(Name(1, "a")) == "Name(1, 'a', False)"
    match Name(at=2, quoted=True, name="b"):
        case Name(at, name, quoted):
            found = at, name, quoted
    assert found == (2, "b", True)


def test_an_object_is_only_equal_to_itself_and_has_only_its_fields():
    assert len({Node(1), Node(1)}) == 2
    with pytest.raises(AttributeError):
        Node(1).other = 2
