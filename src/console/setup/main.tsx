import { render } from 'preact';
import '../styles/theme.css';
import '../styles/base.css';
import '../styles/controls.css';
import '../styles/parts.css';
import './setup.css';
import { startPreferences } from '../shell/preferences.js';
import { SetupPage } from './page.js';

startPreferences();
render(<SetupPage />, document.getElementById('setup') ?? document.body);
