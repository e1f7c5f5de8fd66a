// What the dashboard gives a template's component.
import "vue";

declare module "vue" {
    interface ComponentCustomProperties {
        id: string;
        send(message: { payload: PageRequest }): void;
        $socket: {
            on(event: string, listener: (message: never) => void): void;
            off(event: string, listener: (message: never) => void): void;
        };
    }
}
