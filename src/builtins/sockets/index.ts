import type { Builtin } from "../declare";
import { connections } from "./connections";
import { httpRequest } from "./http-request";
import { information } from "./information";
import { sendMail } from "./mail";

export const sockets: Builtin[] = [...connections, ...information, httpRequest, sendMail];
