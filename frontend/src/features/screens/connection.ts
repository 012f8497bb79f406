import { useEffect, useState } from "react";
import { io } from "socket.io-client";
import { Problem, type Schema } from "@/api";
import { send } from "@/api/transport";
import { onLanguageChange } from "@/language/texts";

type States = { kiosk: Schema<"KioskState">; drop: Schema<"DropState"> };
export type Link = "connecting" | "live" | "away" | "unpaired";

const RETRY_MS = 2000;

/** A screen acts on its own token, whoever may be signed in to the browser. */
export async function request(token: string, method: "get" | "post", route: string, body?: object) {
  return (await send(method, route, { body }, { token })).data;
}

/** What the server says that this screen shows, over a connection of the screen's own. */
export function useScreen<Name extends keyof States>(name: Name, token: string) {
  const [state, setState] = useState<States[Name]>();
  const [link, setLink] = useState<Link>("connecting");

  useEffect(() => {
    const socket = io({
      auth: { token },
      forceNew: true,
      transports: ["websocket", "polling"],
      tryAllTransports: true,
    });
    let heard = 0;
    let retry: number | undefined;
    let isOpen = true;

    async function catchUp(): Promise<void> {
      const before = heard;
      try {
        const now = (await request(token, "get", `/api/${name}`)) as States[Name];
        // An event that came meanwhile is at least as new.
        if (heard === before) setState(now);
        if (socket.connected) setLink("live");
      } catch (thrown) {
        const isRefused = thrown instanceof Problem && [401, 403].includes(thrown.status);
        setLink(isRefused ? "unpaired" : "away");
        if (!isRefused && isOpen) retry = window.setTimeout(catchUp, RETRY_MS);
      }
    }

    socket.on("connect", catchUp);
    socket.on(name as string, (now: States[Name]) => {
      heard += 1;
      setState((last) =>
        last && "version" in last && "version" in now && last.version > now.version ? last : now,
      );
    });
    // Socket.IO gives up only when the server itself has refused the token.
    socket.on("connect_error", () => setLink(socket.active ? "away" : "unpaired"));
    socket.on("disconnect", (reason) => {
      setLink("away");
      if (reason === "io server disconnect") socket.connect();
    });
    // The server words its events in the language of the screen's last request.
    const stopFollowing = onLanguageChange(catchUp);
    return () => {
      stopFollowing();
      isOpen = false;
      clearTimeout(retry);
      socket.off().disconnect();
    };
  }, [name, token]);

  return { state, link };
}
