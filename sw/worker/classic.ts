// The script for importScripts.
import { remove, serve } from './index.ts';
import { expose } from './platform.ts';

expose({ serve, remove });
