"""Two-centre integrals over normalised Slater ns orbitals, φ = N r^(n-1) exp(-ζr).

Closed forms divide by ζ_a - ζ_b and by R. We instead substitute r_a = u + Rt and r_b = u + R(1 - t):

    ∫ r_a^i r_b^j exp(-α r_a - β r_b) dV = 4π ∫_0^∞ du ∫_0^1 dt r_a^(i+1) r_b^(j+1) exp(-α r_a - β r_b).

The integrand is positive and smooth, Gauss-Laguerre is exact in u, and Gauss-Legendre reaches machine
precision in t, for equal exponents and at any distance. Exponents and distances broadcast.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import factorial, pi

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.integrate import cumulative_simpson, simpson

from mesomer.core.arrays import Array

_NEGLIGIBLE_DECAY = 80.0
_laguerre = cache(special.roots_laguerre)
_legendre = cache(special.roots_sh_legendre)


@dataclass(frozen=True, eq=False)
class Slater:
    """An ns orbital, or many of one n if ``zeta`` is an array."""

    n: int
    zeta: float | Array

    @property
    def norm(self) -> Array:
        return np.sqrt((2 * self.zeta) ** (2 * self.n + 1) / (4 * pi * factorial(2 * self.n)))

    @property
    def density(self) -> "Cloud":
        return Cloud(2 * self.n - 2, 2 * self.zeta)


@dataclass(frozen=True, eq=False)
class Cloud:
    """A unit charge spread as r^power exp(-exponent r)."""

    power: int
    exponent: float | Array

    @property
    def norm(self) -> float | Array:
        return self.exponent ** (self.power + 3) / (4 * pi * factorial(self.power + 2))

    def potential(self, distance: ArrayLike) -> Array:
        """Return V(r) = P(m + 3, αr)/r + α Q(m + 2, αr)/(m + 2), with the incomplete gamma functions."""
        r = np.maximum(distance, 1e-30)
        order = self.power + 2
        inside = special.gammainc(order + 1, self.exponent * r) / r
        return inside + self.exponent / order * special.gammaincc(order, self.exponent * r)

    def screening(self, r: Array) -> Array:
        """Return the polynomial p in V(r) = [1 - p(r) exp(-αr)]/r."""
        order, x = self.power + 2, self.exponent * r
        total = np.zeros_like(x)
        for k in reversed(range(order)):
            total = total * x + (1 - k / order) / factorial(k)
        return total


def _bipolar(
    polynomial: Callable[[Array, Array], Array],
    degree: int,
    alpha: ArrayLike,
    beta: ArrayLike,
    distance: ArrayLike,
) -> Array:
    """Return ∫ polynomial(r_a, r_b) exp(-α r_a - β r_b) / (r_a r_b) dV."""
    alpha, beta, distance = np.broadcast_arrays(alpha, beta, distance)
    decay = distance * np.abs(alpha - beta)
    reach = _NEGLIGIBLE_DECAY / np.maximum(decay, _NEGLIGIBLE_DECAY)
    count = 5 + degree // 2 + int(2.6 * np.sqrt(np.max(decay * reach, initial=0)))
    shape = (-1,) + (1,) * distance.ndim
    t, t_weights = (array.reshape(shape) for array in _legendre(count))
    from_tighter = t * reach
    along = distance * np.where(alpha >= beta, from_tighter, 1 - from_tighter)
    values = sum(
        weight * polynomial(u / (alpha + beta) + along, u / (alpha + beta) + distance - along)
        for u, weight in zip(*_laguerre(degree // 2 + 1), strict=True)
    )
    total = np.sum(t_weights * values * np.exp(-decay * from_tighter), axis=0)
    return 4 * pi * reach * total * np.exp(-distance * np.minimum(alpha, beta)) / (alpha + beta)


def _moment(a: Slater, b: Slater, distance: ArrayLike, inverse_power: int) -> Array:
    """Return <a| r_a^-inverse_power |b>."""
    i, j = a.n - inverse_power, b.n
    return a.norm * b.norm * _bipolar(lambda ra, rb: ra**i * rb**j, i + j, a.zeta, b.zeta, distance)


def overlap(a: Slater, b: Slater, distance: ArrayLike) -> Array:
    """Return <a|b>."""
    return _moment(a, b, distance, 0)


def resonance_attraction(a: Slater, b: Slater, distance: ArrayLike) -> Array:
    """Return <a| 1/r_a |b>."""
    return _moment(a, b, distance, 1)


def nuclear_attraction(a: Slater, distance: ArrayLike) -> Array:
    """Return <a| 1/r_C |a>, for a point C at ``distance``."""
    return a.density.potential(distance)


def kinetic(a: Slater, b: Slater, distance: ArrayLike) -> Array:
    """Return <a| -∇²/2 |b>, from ∇²a = [ζ² - 2nζ/r + n(n - 1)/r²] a."""
    laplacian = a.zeta**2 * overlap(a, b, distance) - 2 * a.n * a.zeta * _moment(a, b, distance, 1)
    if a.n > 1:
        laplacian = laplacian + a.n * (a.n - 1) * _moment(a, b, distance, 2)
    return -laplacian / 2


def cloud_repulsion(a: Cloud, b: Cloud, distance: ArrayLike) -> Array:
    """Return ∫∫ a(r) b(r') / |r - r'|: a's potential at b's centre, less what b's spread screens."""
    screened = _bipolar(
        lambda ra, rb: ra ** (a.power + 1) * b.screening(rb),
        a.power + b.power + 2,
        a.exponent,
        b.exponent,
        distance,
    )
    return a.potential(distance) - a.norm * screened


def coulomb(a: Slater, b: Slater, distance: ArrayLike) -> Array:
    """Return (aa|bb)."""
    return cloud_repulsion(a.density, b.density, distance)


def hybrid(a: Slater, b: Slater, distance: ArrayLike) -> Array:
    """Return (aa|ab)."""
    screened = _bipolar(
        lambda ra, rb: ra ** (a.n - 1) * rb**b.n * a.density.screening(ra),
        3 * a.n + b.n - 2,
        3 * a.zeta,
        b.zeta,
        distance,
    )
    return resonance_attraction(a, b, distance) - a.norm * b.norm * screened


def exchange(a: Slater, b: Slater, distance: float) -> float:
    """Return (ab|ab) at one distance, by Neumann's expansion of 1/r12 in the spheroidal ξ and η.

    With f_l the Legendre moments in η of the charge ab, and F_l(ξ) = ∫_1^ξ P_l f_l, it is Ruedenberg's
    (2/R) Σ_l (2l + 1) ∫_1^∞ F_l² / [(ξ² - 1) P_l²] dξ.
    """
    if overlap(a, b, distance) < 1e-30:
        return 0.0
    half = max(distance, 1e-7) / 2
    orders = np.arange(12 + int(5 * np.sqrt(half * np.abs(a.zeta - b.zeta))))[:, None]
    angle: Array = np.linspace(0, np.arccosh(1 + 70 / (half * (a.zeta + b.zeta))), 2001)
    xi = np.cosh(angle)
    eta, eta_weights = special.roots_legendre(3 * len(orders))
    ra: Array = half * (xi + eta[:, None])
    rb: Array = half * (xi - eta[:, None])
    charge = (
        2 * pi * half * float(a.norm * b.norm) * ra**a.n * rb**b.n * np.exp(-float(a.zeta) * ra - float(b.zeta) * rb)
    )
    legendre = special.eval_legendre(orders, xi)
    moments = (special.eval_legendre(orders, eta) * eta_weights) @ charge
    enclosed = cumulative_simpson(legendre * moments * np.sinh(angle), x=angle, initial=0) / legendre
    near = simpson(enclosed**2 / np.maximum(np.sinh(angle), 1e-300), x=angle)
    t, t_weights = _legendre(80)
    outer = xi[-1] / t
    decay = (legendre[:, -1:] / special.eval_legendre(orders, outer)) ** 2
    far = enclosed[:, -1] ** 2 * (decay * outer / t / (outer**2 - 1) @ t_weights)
    return float((2 * np.arange(len(orders)) + 1) @ (near + far) / half)
