"""The steps of a tick: steering, locomotion, contacts and progress."""
