/*
 * What each session does before the bridge announces anything. It reads the bridges' lists, which
 * also shows how the broker replays retained messages, and then it subscribes to the commands.
 */
#ifndef BRIDGE_READBACK_HANDSHAKE_H
#define BRIDGE_READBACK_HANDSHAKE_H

#include "bridge/bridge.h"

/* Does what it can now. True once commands reach the bridge, and its old list has come or is not
 * to be expected. */
bool handshake_advance(struct bridge *bridge);

#endif
