/*
 * All that an end-to-end test needs.
 *
 *     struct broker *broker = broker_start(NULL);
 *     struct client *client = client_connect(broker, "displays/#");
 *     bridge_process_start(broker, QUICK_DEFAULTS "[display lobby]\n...");
 *     client_await(client, "displays/lobby/availability", "online");
 *     assert_key(client_command(client, "displays/lobby/set/volume", "20"), "status", "ACK");
 */
#ifndef SUPPORT_E2E_H
#define SUPPORT_E2E_H

#include "support/bridge.h"
#include "support/client.h"

#endif
