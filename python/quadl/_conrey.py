"""Names Sage's Dirichlet characters and abelian fields by Conrey labels."""
from __future__ import annotations

from typing import Any

from sage.all import CC, GF, ZZ, Primes, Zmod, diagonal_matrix, pari, prod, vector

from .errors import InputError

Sage = Any  # Sage has no annotations


def _label(group: Sage, angles: list[Sage]) -> str:
    """The character that is exp(2πi·angles[j]) at generator j of PARI's (Z/q)^*."""
    q = group[0][0]
    if not angles:
        return f"{q}.1"
    return f"{q}.{group.znconreyexp([ZZ(angle * ZZ(order)) for angle, order in zip(angles, group[1][1])])}"


def of_character(chi: Sage) -> tuple[str, Sage]:
    """A label, and the root of unity w in χ's ring for which χ is that character if w is exp(2πi/order).

    That need not be so in the ring's own embedding, if it has one. But a value is a polynomial in the
    root over Q, so putting w into it is right whatever the embedding.
    """
    ring, q = chi.base_ring(), chi.modulus()
    if ring.characteristic() != 0 or not ring.is_exact() or not ring.is_integral_domain():
        raise InputError(f"a character needs values in an exact domain of characteristic 0, such as a cyclotomic field, not {ring}")
    zeta, turn = chi.parent().zeta(), chi.parent().zeta_order()
    group = pari(q).znstar(1)
    exponents = chi.element().lift()  # χ is zeta^exponent at each of Sage's generators
    angles = [exponents.dot_product(vector(ZZ, Zmod(q)(ZZ(g)).generalised_log())) / turn for g in group[1][2]]
    return _label(group, angles), zeta ** (turn // chi.order())


def of_complex_character(chi: Sage) -> str:
    """The label of the character that χ is in its ring's own embedding into the complex numbers."""
    label, root = of_character(chi)
    order = chi.order()
    if order <= 2:
        return label
    if not CC.has_coerce_map_from(chi.base_ring()):
        raise InputError(f"{chi.base_ring()} has no embedding into the complex numbers: give it one, or take a CyclotomicField")
    power = (CC(root).arg() * order / (2 * CC.pi().real())).round()  # root = exp(2πi·power/order)
    return f"{chi.modulus()}.{Zmod(chi.modulus())(label.split('.')[1]) ** power}"


def of_field(field: Sage) -> list[str]:
    """Characters that generate the group of an abelian number field."""
    field = field.absolute_field("a")
    if not field.is_abelian():
        raise InputError(f"{field} is not abelian, so its zeta function is no product of Dirichlet L-functions")
    degree, f = ZZ(field.degree()), ZZ["x"](field.pari_polynomial())
    # The conductor of a character of order dividing the degree divides this.
    q = prod(p ** (degree.valuation(p) + (2 if p == 2 else 1)) for p in field.discriminant().prime_factors())
    group = pari(q).znstar(1)
    # The primes that split generate a subgroup whose index is the degree. The characters are its dual.
    subgroup, bad = diagonal_matrix(ZZ, [ZZ(order) for order in group[1][1]], sparse=False), q * f.discriminant()
    for p in Primes():
        if subgroup.det() == degree:
            break
        if bad % p and f.roots(GF(p)):
            logarithm = vector(ZZ, list(pari(p).znlog(group)))
            subgroup = subgroup.stack(logarithm).hermite_form(include_zero_rows=False)
    return [_label(group, list(column)) for column in subgroup.inverse().columns()]
