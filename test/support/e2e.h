/*
 * All that an end-to-end test needs. In a test of an e2e_case():
 *
 *     struct simulator *simulator = simulator_start("lobby=agneovo-qm" QUICK_SIM);
 *     struct broker *broker = broker_start(NULL);
 *     struct client *client = client_connect(broker, "displays/#");
 *
 *     bridge_process_start(broker, QUICK_DEFAULTS "%s", simulator->sections);
 *     client_await(client, "displays/lobby/availability", "online");
 *     assert_key(client_command(client, "displays/lobby/set/volume", "20"), "status", "ACK");
 *     ck_assert_str_eq(simulator_ask(simulator, "get lobby volume"), "20");
 */
#ifndef SUPPORT_E2E_H
#define SUPPORT_E2E_H

#include "support/bridge.h"
#include "support/client.h"
#include "support/simulator.h"

#endif
