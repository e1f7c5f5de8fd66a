/* Stands in for the service manager: a socket that receives a program's notifications. */
#ifndef SUPPORT_MANAGER_H
#define SUPPORT_MANAGER_H

enum manager_address {
    MANAGER_PATH,
    MANAGER_ABSTRACT,
};

struct manager {
    int fd;
    char folder[40];
    char name[64];
    char message[128];
};

/* Sets NOTIFY_SOCKET for this process and the programs that it starts. */
void manager_open(struct manager *manager, enum manager_address kind);
void manager_close(struct manager *manager);

/* Waits for the next message, which stays valid until the next call. */
const char *manager_receive(struct manager *manager);

#endif
