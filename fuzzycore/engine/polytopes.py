"""Corners of bounded regions in a few dimensions, by Qhull."""

from itertools import combinations

import numpy as np
import scipy

from fuzzycore.engine.budget import Failure
from fuzzycore.engine.linear import LinearSolver
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import NOISE, TIE, TYPED
from fuzzycore.numbers.trapezoids import Floats, Indices


def deepest_point(normals: Floats, offsets: Floats) -> tuple[Floats, float]:
    """Return the Chebyshev centre and radius of normals·p <= offsets, at most 0 if it is flat."""
    width = normals.shape[1]
    room = Polyhedron.box(np.full(width + 1, -np.inf), np.full(width + 1, np.inf))
    rows = np.column_stack([normals, np.linalg.norm(normals, axis=1)])
    ball = LinearSolver(room.with_rows(rows, upper=offsets)).maximize_in_full(np.eye(width + 1)[-1])
    return (ball.x[:-1], ball.value) if ball.found else (np.zeros(width), 0.0)


def corners_of(normals: Floats, offsets: Floats, inside: Floats) -> tuple[Floats, Indices]:
    """Return each corner and the halfspaces that meet in it. A degenerate one is listed often."""
    duals = normals / (offsets - normals @ inside)[:, None]
    for options in (None, "QJ"):  # joggling gets past near-ties that Qhull cannot merge
        try:
            hull = scipy.spatial.ConvexHull(duals, qhull_options=options)
        except scipy.spatial.QhullError:
            continue
        corners = inside - hull.equations[:, :-1] / hull.equations[:, -1:]
        return corners, hull.simplices.astype(np.intp)
    raise Failure("Rounding defeated the geometry")


def distinct_corners(corners: Floats, meeting: Indices) -> tuple[Indices, Indices]:
    """Return one listing of each corner, and the distinct pairs of a halfspace and a corner."""
    keys = np.ascontiguousarray(corners).view(f"V{corners.itemsize * corners.shape[1]}").ravel()
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    pairs = np.unique(meeting * len(first) + which[:, None])
    return first, np.column_stack(np.divmod(pairs, len(first)))


def ring_order(points: Floats) -> Indices:
    """Return the order in which the corners of a flat convex polygon lie around it."""
    centred = points - points.mean(axis=0)
    across, up = (centred @ np.linalg.svd(centred, full_matrices=False)[2][:2].T).T
    return np.argsort(np.arctan2(up, across))


def solid(normals: Floats, offsets: Floats, reach: float) -> tuple[Floats, list[list[int]]]:
    """Return the corners and faces of normals·p <= offsets in space, cut off where it is open.

    It tries every three planes, which unlike Qhull also copes with a region that is flat.
    """
    lengths = np.linalg.norm(normals, axis=1)
    if (offsets[lengths == 0] < 0).any():
        return np.empty((0, 3)), []
    kept = lengths > 0
    normals, offsets = normals[kept] / lengths[kept, None], offsets[kept] / lengths[kept]
    reach = 1.3 * max(reach, np.abs(_meeting_points(normals, offsets)).max(initial=0.0)) or 1.0
    normals, offsets = np.vstack([normals, np.eye(3), -np.eye(3)]), np.append(offsets, [reach] * 6)
    corners = np.unique((_meeting_points(normals, offsets) / reach).round(9) + 0.0, axis=0) * reach
    touching = np.unique(TYPED * reach >= np.abs(corners @ normals.T - offsets).T, axis=0)
    faces = (np.flatnonzero(on_plane) for on_plane in touching if on_plane.sum() >= 3)
    return corners, [face[ring_order(corners[face])].tolist() for face in faces]


def _meeting_points(normals: Floats, offsets: Floats) -> Floats:
    threes = np.array(list(combinations(range(len(normals)), 3)), dtype=np.intp).reshape(-1, 3)
    threes = threes[np.abs(np.linalg.det(normals[threes])) > NOISE]
    points = np.linalg.solve(normals[threes], offsets[threes][..., None])[..., 0]
    noise = TIE * np.abs(points).max(axis=1, keepdims=True, initial=0.0)
    return np.asarray(points[(points @ normals.T <= offsets + noise).all(axis=1)])
