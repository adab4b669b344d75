# The values that tune arrival and jams.

cdef extern from *:  # Arriving
    const double JOSTLE_GAP "0.2"  # radii; avoidance keeps rivals about this far apart at most
    const double SHARED "0.9"  # summed radii within which two goals are the same
    # Rivals can keep each other off a goal within this many radii. So many seconds without progress
    # show that they do.
    const double RING "2.5"
    const double RING_TIME "0.5"
    # Radii that an agent may be moved from where it came to rest, and that a goal which moves may
    # gain.
    const double LEEWAY "0.5"
    const double RANGE_LEEWAY "0.25"  # the first of those, at the edge of a range
    const double MOVING_LEEWAY "1.0"
    const double PUSHED_AWAY "2.0"  # radii; pushed so far, it no longer counts as arrived

cdef extern from *:  # Coming to rest as a group
    # A large group would stop layer by layer, for minutes. So the timer also runs, at this rate,
    # for an agent that is slower than this share of its top speed behind one whose timer runs.
    const double INDIRECT_BLOCK_RATE "0.3"
    const double CRAWL "0.15"
    const double SETTING_OFF_RATE "0.5"  # of that timer, for one who could go on but still shuffles
    const double ROUND_A_CORNER "1.01"  # a way that is so many times the straight line is not one
    # Radii of gap that count as touching, since agents that avoid each other may never quite do.
    const double TOUCH_MARGIN "0.5"
    # Radii of gap; the bodies were placed in each other, and separation may still act on such a
    # pile.
    const double IN_EACH_OTHER "(-0.1)"
    # Radii of gap to the nearest agent ahead, and seconds, after which a settled agent moves up.
    const double LOOSE "1.5"
    const double MOVE_UP_AFTER "1.0"
    const int MOVE_UP_TRIES "3"  # after which it rests, though a place still looks free
    const double RING_FULL_AFTER "1.5"  # seconds without a free place at the edge of its range
    const double CLOSING_UP "0.5"  # share of top speed at which it makes room for those out of range
    const double PRESSING "3.0"  # seconds without progress for which it tries to get out of a door
    const double DOOR_REVIEW "0.2"  # seconds between checks that it is still in one
    const double FILING_IN "10.0"  # seconds for which it lets others go first into a corridor
    const double AT_HOME "0.5"  # radii from its place within which an idle agent is content
    const double FAR_FROM_HOME "1.0"  # and from which it stops going along with those who push it
    const double NEAR_HOME "4.0"  # and within which one whom it touches may have taken that place
    const double HOMING_PATIENCE "1.0"  # seconds for which a stopped agent may bar its way back

cdef extern from *:  # Insisting, and making room
    const double HELD_BELOW "0.35"  # share of its preferred velocity below which an agent is slow
    const double ROOM_RANGE "1.5"  # radii of gap within which agents ask for room and make it
    const double ROOM_MARGIN "0.15"  # radii of gap that are left to the one who goes first
    const double PASSES_FREELY "0.15"  # summed radii to spare, from which a claimant passes freely
    const double IN_THE_WAY "0.2"  # cosine of the widest angle at which another is in the way
    # An agent that keeps this share of its speed is going round, not jammed. It is this patient.
    const double GOING_ROUND "0.5"
    const double PATIENT "0.15"
    const double INSISTENT "0.1"  # share of top speed that an agent must want, to insist on it
    # Seconds. Avoidance solves most meetings sooner. The longer time bridges the moments in which
    # the way is free only because others are backing off.
    const double INSIST_AFTER "0.25"
    const double KEEP_INSISTING "0.5"
    # Share of the speed that is asked of it, below which it is cornered.
    const double FAILING "0.25"
    const double BARRING "1.0"  # radii of gap within which one who stands still is in the way
    # Seconds for which an agent tries to pass one who bars a gap. It tries again this often, for a
    # shorter time, as each try stirs up those who wait behind it.
    const double TRYING "2.5"
    const double TRIES_EVERY "10.0"
    const double RETRYING "1.25"
    const double CORRIDOR "2.5"  # radii of room beside an agent, below which nobody can pass it
    # The longest chain. A right of way that went round in a circle would otherwise last for ever.
    const int DEEPEST "48"
    const double DEAD_CENTER "0.1"  # summed radii within which everyone steps to the common hand

cdef extern from *:  # Breaking out of a corner
    # Share of top speed that an agent claims. The others need the rest of theirs to step aside.
    const double GENTLY "0.55"
    const double CORNERED_AFTER "0.4"  # seconds; a body that has room gets going sooner
    const double WAY_OUT "8.0"  # radii at top speed for which it goes first, after the last meeting
    const double LONGEST_WAY_OUT "60.0"  # seconds of that, for an agent that can hardly move
    const double WAITS_FOR_OTHERS "0.25"  # rate of that timer while those behind it are to blame
    # Radii that must be free along a wall for that to be a way out.
    const double FREE_ALONG_WALL "2.5"

cdef extern from *:  # Giving up a way
    const double JAM_AFTER "3.0"  # seconds lost at one place; an ordinary queue moves sooner
    const double CRAWLER "0.05"  # share of an agent's top speed; one who has less jams its way
    const double JAM_RETRY "2.0"  # seconds between searches for a way round a jam
    const double STUCK_AFTER "3.0"  # seconds; crowds often hold an agent up for less
    # A slow agent makes progress at this share of the speed that it prefers, if not by a radius.
    const double SLOWEST_PROGRESS "0.25"
    const double ONE_PLACE "4.0"  # radii of way within which lost time adds up
    # Seconds lost at one place, after which an agent that is being shoved to and fro is stuck too.
    const double LONGEST_DELAY "8.0"

cdef extern from *:  # Turning
    # Radians a second. A walker turns round in a sixth of a second, which is a turn and no flip.
    const double BRISK_TURN "18.85"
