import { render } from 'preact';
import './styles/theme.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/parts.css';
import { App } from './shell/app.js';
import { startHorn } from './shell/horn.js';
import { startPreferences } from './shell/preferences.js';
import { connect } from './station/link.js';
import { recordTrails } from './station/trails.js';

startPreferences();
startHorn();
recordTrails();
void connect();
render(<App />, document.getElementById('console') ?? document.body);
