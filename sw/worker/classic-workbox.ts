// The Workbox plugin's script for importScripts.
import { expose } from './platform.ts';
import { HitpointPlugin } from './workbox.ts';

expose({ HitpointPlugin });
