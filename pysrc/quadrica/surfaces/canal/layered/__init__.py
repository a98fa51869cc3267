"""The transitions and the Reeb graph of a tube whose creases meet, read from its own sections.

The heights of a tube's balls tell the topology of its slices only while each crease is alone. Where creases meet each
other or an open end, a slice can also have holes, and a hole can close in a point common to three parts.

1. `collisions` tells whether creases meet.
2. `probes` cuts the tube at chosen heights, and relates the curves of two such cuts.
3. `analysis` cuts between two probes until their curves correspond, or they are as close as heights can be. What does
   not correspond then is a node of the graph, and `events` names and places its transitions.

Invariant: the graph agrees with every probe. A curve that lives between two probes with the same creases is missed;
a layer that shows it then has a warning.
"""
