# How an agent is getting on. arrival.py and jams.py own these states, and say how they change.

cdef enum:  # Agent.arrived. Game code is told that it has if this is odd.
    UNDER_WAY
    AT_GOAL
    STOPPED_SHORT  # as near as it can get to a target that it cannot reach, or get in range of
    RETURNING  # closes a small gap that has opened since it arrived
    DISPLACED  # was there, and has been pushed well away

cdef enum:  # Agent.progress: what arrival has found in the agent's last tick
    STOPPED = 1  # has nowhere to go
    HAS_GOAL = 2
    GOAL_MOVES = 4  # Agent.goal_step holds the last move of a point target
    HIDDEN = 8  # it cannot stop here: a wall hides a goal that it must see, or it would plug a door
    JOSTLED = 16  # touches an agent with the same goal
    HELD_UP = 32  # by agents that have taken its goal, directly or through others
    HEAPED = 64  # is part of a heap round a goal that someone has reached
    CRAMPED = 128  # it or one behind it lacks room, to get in range or out of a door

cdef enum:  # Agent.jam
    NO_JAM
    DELAYED  # the timers of a jam are running
    INSISTING  # on its right of way
    BREAKING_FREE  # goes first, because it could not give way
    ESCAPING  # the same, but along its `claim` and not toward its goal
    UNSTOPPABLE  # game code or a link moves it, so others must make room

cdef enum:  # Agent.standing. Among equal priorities, the lower goes first.
    BREAKING_OUT  # of a corner, in which it could not give way
    TRAVELLING  # to a goal
    ROVING  # without one, or along with a leader
    HOMING  # goes back to where it had arrived
    IDLE

cdef enum:  # Peer.status has these beside those of Agent.progress. Only indexing.py writes it.
    SLOWED = 1 << 8  # is in a jam
    INSISTS = 1 << 9
    GIVES_WAY = 1 << 10  # to Agent.origin, whose right of way it passes on
    AVOIDS = 1 << 11
    SOLID = 1 << 12
    FIXED = 1 << 13  # is not steered
    ROOTED = 1 << 14  # is immovable, so that routes lead round it
    AWAKE = 1 << 15
