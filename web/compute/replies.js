/** The shapes of Python's replies. Every Float32Array of 3D positions is relative to the reply's `centre`. */

/** @typedef {[number, number]} Pair */
/** @typedef {[number, number, number]} Triple */

/**
 * @typedef {object} Refusal
 * @property {string} field A path such as `surfaces.vase.profile.r`.
 * @property {string} cause
 * @property {number | null} position The code point at fault in a formula, from 0.
 */

/**
 * @typedef {object} Lathe A fitted surface of revolution in its own frame.
 * @property {Float32Array} meridian Rows of r, z, normal r, normal z, patch coordinate.
 * @property {Uint8Array} kinds For each patch, an index into `kindNames`.
 * @property {string[]} kindNames
 * @property {Float32Array} joints Rows of r, z.
 * @property {Float32Array} profile Rows of r, z along the true profile; r is signed.
 * @property {PointTable | null} handles
 */

/** @typedef {{points: number[][], smooth: boolean, corners: number[]}} PointTable It approximates a curve. */

/**
 * @typedef {object} Tube A fitted canal surface. Positions are relative to its origin, except those of `handles`.
 * @property {Float32Array} rings Circles in order: rows of centre, two unit directions, radius, the normal's component
 *   along the circle's axis, and patch coordinate.
 * @property {Uint8Array} ringKinds Bit 0: the ring belongs to a joint sphere or a cap. Bit 1: it lies in a fold.
 * @property {Uint8Array} kinds For each quadric, an index into `kindNames`.
 * @property {string[]} kindNames
 * @property {Float32Array} spine Rows of x, y, z, r.
 * @property {Float32Array} overlapMarks Rows of x, y, z: the deepest place of each overlap.
 * @property {PointTable | null} handles
 */

/**
 * @typedef {object} Mesh A parametric surface, or one of patches. Positions are relative to its origin.
 * @property {Float32Array} positions
 * @property {Float32Array} normals
 * @property {Float32Array} places Rows of u and v, from 0 to 1; the patch; and a bit for each of its sides u = 0,
 *   u = 1, v = 0 and v = 1 that is a boundary of the surface.
 * @property {Uint32Array} triangles
 * @property {Uint8Array} shades For each patch 0, 1 or 2, differing from its neighbours.
 * @property {Uint8Array} kinds For each patch, an index into `kindNames`.
 * @property {string[]} kindNames
 */

/** @typedef {Lathe | Tube | Mesh} Shape It is sent once, and then known by its key. */

/**
 * @typedef {object} Surface Its kind may add further properties.
 * @property {string} type
 * @property {Shape} shape
 * @property {string} key
 * @property {Triple} origin Where its shape's origin is.
 * @property {[Triple, Triple, Triple]} frame Its own axes. The last is a revolution's axis.
 * @property {Triple} ownOrigin The origin of the coordinates in which it is written.
 * @property {Triple} middle In those coordinates. It is the origin of a tube's or a mesh's shape.
 * @property {number} count The number of quadrics, or of a mesh's patches.
 * @property {number} maxError
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Plane
 * @property {Triple} normal Of unit length.
 * @property {Triple} point
 * @property {number} offset
 * @property {Pair} range The least and greatest offsets that meet the surface.
 * @property {Triple} origin Flat (x, y) lies at origin + x u + y v.
 * @property {Triple} u
 * @property {Triple} v
 */

/**
 * @typedef {object} Curve
 * @property {boolean} closed
 * @property {number} start Its first sample.
 * @property {number} count Its number of samples.
 * @property {number} arcs
 * @property {number} length
 * @property {boolean} touching The plane, or the other surface, only touches along it.
 * @property {number | null} region The region that it bounds.
 */

/**
 * @typedef {object} Section
 * @property {"section"} type
 * @property {string} surface
 * @property {Plane} plane
 * @property {Float32Array} space Samples along the arcs, in 3D.
 * @property {Float32Array} flat The same samples in true shape.
 * @property {Curve[]} curves
 * @property {Uint32Array} arcStarts
 * @property {Uint8Array} arcKinds
 * @property {string[]} arcKindNames
 * @property {{kind: "isolated" | "crossing", at: Triple, flat: Pair}[]} points
 * @property {number} regions
 * @property {{ flat: Float32Array, curves: Run[] }[]} filling If any, the sets of loops that together make the area.
 * @property {number} length
 * @property {number} area
 * @property {string[]} warnings
 */

/** @typedef {Pick<Curve, "closed" | "start" | "count" | "arcs" | "length">} Run One curve's samples. */
/** @typedef {{kind: "isolated" | "crossing", at: Triple}} SingularPoint */

/**
 * @typedef {object} Contour
 * @property {"contour"} type
 * @property {string} surface
 * @property {Triple | null} direction Of unit length; null in perspective.
 * @property {Triple | null} eye
 * @property {Float32Array} space
 * @property {(Run & {visible: boolean})[]} curves
 * @property {SingularPoint[]} points
 * @property {Triple[]} cusps
 * @property {number} regions Regions that are seen edge-on.
 * @property {number} length
 * @property {number} visibleLength
 * @property {string[]} warnings
 * @property {Float32Array} [construction] If frozen, a row for each of some circles of the surface: its centre, axis
 *   and radius; the touching sphere's centre and radius; the polar line's point and direction; half its chord; the
 *   index of its smooth span; and t.
 */

/**
 * @typedef {object} IsophoteSet
 * @property {number} angle
 * @property {Float32Array} space
 * @property {Run[]} curves
 * @property {SingularPoint[]} points
 * @property {number} regions
 * @property {number} length
 */

/** @typedef {{type: "isophote", surface: string, light: Triple, sets: IsophoteSet[], warnings: string[]}} Isophotes */

/**
 * @typedef {object} Drawing
 * @property {"drawing"} type
 * @property {string[]} surfaces
 * @property {Triple | null} direction
 * @property {Triple | null} eye
 * @property {Triple} target
 * @property {Triple} up
 * @property {Float32Array} flat Rows of x, y in the picture.
 * @property {(Run & {visible: boolean, kind: string})[]} curves
 * @property {[Pair, Pair]} bounds
 * @property {string[]} warnings
 */

/** @typedef {{at: Triple, height: number, kind: string, words: string}} Transition `words` is for falling height. */

/**
 * @typedef {object} ReebGraph
 * @property {{height: number, transitions: number[]}[]} nodes Highest first.
 * @property {{upper: number, lower: number, closed: boolean}[]} edges In the order of their upper nodes.
 */

/**
 * @typedef {object} Stack It is sent once, and then known by its key.
 * @property {Triple} normal Of unit length.
 * @property {Triple} base The point of height 0 on the normal through the scene's centre.
 * @property {Pair} range The lowest and the highest transition's height.
 * @property {number[]} heights Of all layers, rising.
 * @property {number} drawn How many of them `space` and `curves` hold.
 * @property {Float32Array} space
 * @property {Pick<Run, "start" | "count">[]} curves
 * @property {number} loops Counted over all layers, as `branches` is.
 * @property {number} branches
 * @property {Transition[]} transitions Highest first.
 * @property {ReebGraph} graph
 * @property {Section} middle
 * @property {string[]} warnings About the transitions.
 * @property {string[]} layerWarnings
 */

/** @typedef {{type: "slices", surface: string, key: string, stack: Stack}} Slices */

/**
 * @typedef {object} BoundingBall A ball round some curves.
 * @property {Triple} middle Relative to the reply's centre.
 * @property {number} radius
 * @property {[Triple, Triple] | null} plane Two unit directions of their plane, if they lie in one.
 */

/**
 * @typedef {object} Intersection An intersection of two surfaces, or of one with itself.
 * @property {"intersection"} type
 * @property {string[]} surfaces
 * @property {boolean} draft It is coarse, and not refined where the surfaces nearly touch.
 * @property {number} tolerance
 * @property {Float32Array} space
 * @property {Curve[]} curves
 * @property {SingularPoint[]} points
 * @property {number} regions
 * @property {number} length
 * @property {BoundingBall | null} spread
 * @property {boolean} collides
 * @property {boolean} undecided Whether the surfaces come too close to tell if they meet.
 * @property {{distance: number, ends: [Triple, Triple]} | null} gap Between two surfaces that are apart.
 * @property {number} pairs Of quadrics.
 * @property {number} candidates The pairs that clipping left.
 * @property {string[]} warnings
 */

/** @typedef {Section | Slices | Contour | Isophotes | Drawing | Intersection | {type: "decompose" | "idle"}} Result */

/**
 * @typedef {object} Reply
 * @property {number} size
 * @property {number} tolerance
 * @property {Triple} centre
 * @property {[Triple, Triple]} bounds
 * @property {Record<string, {value: number, min: number | null, max: number | null, step: number | null}>} parameters
 * @property {Record<string, Surface>} surfaces
 * @property {Result[]} results
 */

export {};
